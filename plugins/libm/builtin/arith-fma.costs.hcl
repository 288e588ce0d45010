version = 1

costs "arith-fma" {
  if_cost         = 0.521
  mispredict_cost = 7.47
  variable_cost   = 0
  call_cost       = 1.36
  literal_cost = {
    "binary32" = 0.0286
    "binary64" = 0.037
  }
  operators = {
    "*(binary32, binary32) binary32"             = 0.114
    "*(binary64, binary64) binary64"             = 0.108
    "+(binary32, binary32) binary32"             = 0.114
    "+(binary64, binary64) binary64"             = 0.108
    "-(binary32) binary32"                       = 0.0571
    "-(binary32, binary32) binary32"             = 0.114
    "-(binary64) binary64"                       = 0.0541
    "-(binary64, binary64) binary64"             = 0.108
    "/(binary32, binary32) binary32"             = 0.751
    "/(binary64, binary64) binary64"             = 1.06
    "cast(binary32) binary64"                    = 0.1
    "cast(binary64) binary32"                    = 0.114
    "fabs(binary32) binary32"                    = 0.114
    "fabs(binary64) binary64"                    = 0.108
    "fma(binary32, binary32, binary32) binary32" = 0.114
    "fma(binary64, binary64, binary64) binary64" = 0.108
    "sqrt(binary32) binary32"                    = 1.36
    "sqrt(binary64) binary64"                    = 2.12
  }
}
