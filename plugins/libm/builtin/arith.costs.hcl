version = 1

costs "arith" {
  if_cost         = 0.3
  mispredict_cost = 5
  variable_cost   = 0
  call_cost       = 1.3
  literal_cost = {
    "binary32" = 0.05
    "binary64" = 0.05
  }
  operators = {
    "*(binary32, binary32) binary32" = 0.15
    "*(binary64, binary64) binary64" = 0.15
    "+(binary32, binary32) binary32" = 0.15
    "+(binary64, binary64) binary64" = 0.15
    "-(binary32) binary32"           = 0.1
    "-(binary32, binary32) binary32" = 0.15
    "-(binary64) binary64"           = 0.1
    "-(binary64, binary64) binary64" = 0.15
    "/(binary32, binary32) binary32" = 1
    "/(binary64, binary64) binary64" = 1
    "cast(binary32) binary64"        = 0.2
    "cast(binary64) binary32"        = 0.2
    "fabs(binary32) binary32"        = 0.1
    "fabs(binary64) binary64"        = 0.1
    "sqrt(binary32) binary32"        = 1.8
    "sqrt(binary64) binary64"        = 1.8
  }
}
