version = 1

costs "arith-fma" {
  if_cost         = 0.457
  mispredict_cost = 7.56
  variable_cost   = 0
  call_cost       = 1.36
  literal_cost = {
    "binary32" = 0.0513
    "binary64" = 0.0729
  }
  operators = {
    "*(binary32, binary32) binary32"             = 0.205
    "*(binary64, binary64) binary64"             = 0.157
    "+(binary32, binary32) binary32"             = 0.205
    "+(binary64, binary64) binary64"             = 0.157
    "-(binary32) binary32"                       = 0.103
    "-(binary32, binary32) binary32"             = 0.205
    "-(binary64) binary64"                       = 0.0785
    "-(binary64, binary64) binary64"             = 0.157
    "/(binary32, binary32) binary32"             = 0.489
    "/(binary64, binary64) binary64"             = 0.78
    "cast(binary32) binary64"                    = 0.0785
    "cast(binary64) binary32"                    = 0.103
    "fabs(binary32) binary32"                    = 0.109
    "fabs(binary64) binary64"                    = 0.0785
    "fma(binary32, binary32, binary32) binary32" = 0.205
    "fma(binary64, binary64, binary64) binary64" = 0.157
    "sqrt(binary32) binary32"                    = 1.02
    "sqrt(binary64) binary64"                    = 2.04
  }
}
