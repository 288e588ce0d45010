version = 1

costs "avx" {
  if_cost       = 0.0796
  variable_cost = 0
  call_cost     = 0.341
  literal_cost = {
    "binary32" = 0.0048
    "binary64" = 0.00996
  }
  operators = {
    "*(binary32, binary32) binary32"                = 0.0192
    "*(binary64, binary64) binary64"                = 0.0398
    "+(binary32, binary32) binary32"                = 0.0192
    "+(binary64, binary64) binary64"                = 0.0398
    "-(binary32, binary32) binary32"                = 0.0192
    "-(binary64, binary64) binary64"                = 0.0398
    "/(binary32, binary32) binary32"                = 0.112
    "/(binary64, binary64) binary64"                = 0.351
    "ceil(binary32) binary32"                       = 0.0096
    "ceil(binary64) binary64"                       = 0.0199
    "fabs(binary32) binary32"                       = 0.0096
    "fabs(binary64) binary64"                       = 0.0199
    "floor(binary32) binary32"                      = 0.0096
    "floor(binary64) binary64"                      = 0.0199
    "fma(binary32, binary32, binary32) binary32"    = 0.0192
    "fma(binary64, binary64, binary64) binary64"    = 0.0398
    "fmax(binary32, binary32) binary32"             = 0.0339
    "fmax(binary64, binary64) binary64"             = 0.0816
    "fmin(binary32, binary32) binary32"             = 0.0368
    "fmin(binary64, binary64) binary64"             = 0.112
    "fmsub(binary32, binary32, binary32) binary32"  = 0.0192
    "fmsub(binary64, binary64, binary64) binary64"  = 0.0398
    "fnmadd(binary32, binary32, binary32) binary32" = 0.0192
    "fnmadd(binary64, binary64, binary64) binary64" = 0.0398
    "fnmsub(binary32, binary32, binary32) binary32" = 0.0192
    "fnmsub(binary64, binary64, binary64) binary64" = 0.0398
    "nearbyint(binary32) binary32"                  = 0.0096
    "nearbyint(binary64) binary64"                  = 0.0199
    "rcp(binary32) binary32"                        = 0.0096
    "rsqrt(binary32) binary32"                      = 0.0096
    "sqrt(binary32) binary32"                       = 0.169
    "sqrt(binary64) binary64"                       = 0.616
    "trunc(binary32) binary32"                      = 0.0096
    "trunc(binary64) binary64"                      = 0.0199
  }
}
