version = 1

costs "arith" {
  if_cost         = 0.522
  mispredict_cost = 4.41
  variable_cost   = 0
  call_cost       = 1.36
  literal_cost = {
    "binary32" = 0.0287
    "binary64" = 0.028
  }
  operators = {
    "*(binary32, binary32) binary32" = 0.115
    "*(binary64, binary64) binary64" = 0.108
    "+(binary32, binary32) binary32" = 0.115
    "+(binary64, binary64) binary64" = 0.108
    "-(binary32) binary32"           = 0.0574
    "-(binary32, binary32) binary32" = 0.115
    "-(binary64) binary64"           = 0.0542
    "-(binary64, binary64) binary64" = 0.108
    "/(binary32, binary32) binary32" = 0.75
    "/(binary64, binary64) binary64" = 1.06
    "cast(binary32) binary64"        = 0.0876
    "cast(binary64) binary32"        = 0.115
    "fabs(binary32) binary32"        = 0.115
    "fabs(binary64) binary64"        = 0.108
    "sqrt(binary32) binary32"        = 1.36
    "sqrt(binary64) binary64"        = 2.12
  }
}
