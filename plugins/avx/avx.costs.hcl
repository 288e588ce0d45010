version = 1

costs "avx" {
  if_cost       = 0.0353
  variable_cost = 0
  call_cost     = 0.341
  literal_cost = {
    "binary32" = 0.0044
    "binary64" = 0.00884
  }
  operators = {
    "*(binary32, binary32) binary32"                = 0.0183
    "*(binary64, binary64) binary64"                = 0.0445
    "+(binary32, binary32) binary32"                = 0.0185
    "+(binary64, binary64) binary64"                = 0.0353
    "-(binary32, binary32) binary32"                = 0.0186
    "-(binary64, binary64) binary64"                = 0.0353
    "/(binary32, binary32) binary32"                = 0.0735
    "/(binary64, binary64) binary64"                = 0.265
    "fabs(binary32) binary32"                       = 0.00879
    "fabs(binary64) binary64"                       = 0.0177
    "fma(binary32, binary32, binary32) binary32"    = 0.0176
    "fma(binary64, binary64, binary64) binary64"    = 0.0353
    "fmax(binary32, binary32) binary32"             = 0.0197
    "fmax(binary64, binary64) binary64"             = 0.0353
    "fmin(binary32, binary32) binary32"             = 0.0197
    "fmin(binary64, binary64) binary64"             = 0.0353
    "fmsub(binary32, binary32, binary32) binary32"  = 0.0176
    "fmsub(binary64, binary64, binary64) binary64"  = 0.0353
    "fnmadd(binary32, binary32, binary32) binary32" = 0.0176
    "fnmadd(binary64, binary64, binary64) binary64" = 0.0353
    "fnmsub(binary32, binary32, binary32) binary32" = 0.0176
    "fnmsub(binary64, binary64, binary64) binary64" = 0.0353
    "rcp(binary32) binary32"                        = 0.00879
    "rsqrt(binary32) binary32"                      = 0.00879
    "sqrt(binary32) binary32"                       = 0.134
    "sqrt(binary64) binary64"                       = 0.536
  }
}
