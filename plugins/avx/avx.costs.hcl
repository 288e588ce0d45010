version = 1

costs "avx" {
  if_cost       = 0.0754
  variable_cost = 0
  call_cost     = 0.381
  literal_cost = {
    "binary32" = 0.00718
    "binary64" = 0.00942
  }
  operators = {
    "*(binary32, binary32) binary32"                = 0.0287
    "*(binary64, binary64) binary64"                = 0.111
    "+(binary32, binary32) binary32"                = 0.0287
    "+(binary64, binary64) binary64"                = 0.121
    "-(binary32, binary32) binary32"                = 0.0287
    "-(binary64, binary64) binary64"                = 0.0597
    "/(binary32, binary32) binary32"                = 0.125
    "/(binary64, binary64) binary64"                = 0.336
    "ceil(binary32) binary32"                       = 0.0144
    "ceil(binary64) binary64"                       = 0.0188
    "fabs(binary32) binary32"                       = 0.0304
    "fabs(binary64) binary64"                       = 0.0188
    "floor(binary32) binary32"                      = 0.0144
    "floor(binary64) binary64"                      = 0.0188
    "fma(binary32, binary32, binary32) binary32"    = 0.0287
    "fma(binary64, binary64, binary64) binary64"    = 0.0377
    "fmax(binary32, binary32) binary32"             = 0.0568
    "fmax(binary64, binary64) binary64"             = 0.0742
    "fmin(binary32, binary32) binary32"             = 0.0287
    "fmin(binary64, binary64) binary64"             = 0.0808
    "fmsub(binary32, binary32, binary32) binary32"  = 0.0287
    "fmsub(binary64, binary64, binary64) binary64"  = 0.105
    "fnmadd(binary32, binary32, binary32) binary32" = 0.0287
    "fnmadd(binary64, binary64, binary64) binary64" = 0.0377
    "fnmsub(binary32, binary32, binary32) binary32" = 0.0287
    "fnmsub(binary64, binary64, binary64) binary64" = 0.0377
    "nearbyint(binary32) binary32"                  = 0.0144
    "nearbyint(binary64) binary64"                  = 0.0605
    "rcp(binary32) binary32"                        = 0.0144
    "rsqrt(binary32) binary32"                      = 0.0144
    "sqrt(binary32) binary32"                       = 0.175
    "sqrt(binary64) binary64"                       = 0.666
    "trunc(binary32) binary32"                      = 0.0144
    "trunc(binary64) binary64"                      = 0.0188
  }
}
