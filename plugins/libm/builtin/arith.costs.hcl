version = 1

costs "arith" {
  if_cost         = 0.439
  mispredict_cost = 5.21
  variable_cost   = 0
  call_cost       = 1.16
  literal_cost = {
    "binary32" = 0.0502
    "binary64" = 0.0619
  }
  operators = {
    "*(binary32, binary32) binary32" = 0.201
    "*(binary64, binary64) binary64" = 0.156
    "+(binary32, binary32) binary32" = 0.201
    "+(binary64, binary64) binary64" = 0.156
    "-(binary32) binary32"           = 0.1
    "-(binary32, binary32) binary32" = 0.201
    "-(binary64) binary64"           = 0.0778
    "-(binary64, binary64) binary64" = 0.156
    "/(binary32, binary32) binary32" = 0.476
    "/(binary64, binary64) binary64" = 0.743
    "cast(binary32) binary64"        = 0.0778
    "cast(binary64) binary32"        = 0.1
    "fabs(binary32) binary32"        = 0.109
    "fabs(binary64) binary64"        = 0.0778
    "sqrt(binary32) binary32"        = 1.02
    "sqrt(binary64) binary64"        = 2.03
  }
}
