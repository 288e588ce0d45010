version = 1

costs "python" {
  if_cost       = 12.1
  variable_cost = 0
  call_cost     = 59.1
  literal_cost = {
    "binary64" = 1.45
  }
  operators = {
    "*(binary64, binary64) binary64"         = 8.1
    "+(binary64, binary64) binary64"         = 8.75
    "-(binary64) binary64"                   = 4.17
    "-(binary64, binary64) binary64"         = 8.18
    "/(binary64, binary64) binary64"         = 11
    "acos(binary64) binary64"                = 24.8
    "acosh(binary64) binary64"               = 28.5
    "asin(binary64) binary64"                = 25.3
    "asinh(binary64) binary64"               = 32.6
    "atan(binary64) binary64"                = 30
    "atan2(binary64, binary64) binary64"     = 41.1
    "atanh(binary64) binary64"               = 29.8
    "cbrt(binary64) binary64"                = 31
    "ceil(binary64) binary64"                = 33.3
    "copysign(binary64, binary64) binary64"  = 17.9
    "cos(binary64) binary64"                 = 31.3
    "cosh(binary64) binary64"                = 28.3
    "degrees(binary64) binary64"             = 15
    "erf(binary64) binary64"                 = 27.2
    "erfc(binary64) binary64"                = 35.5
    "exp(binary64) binary64"                 = 17.8
    "exp2(binary64) binary64"                = 18.4
    "expm1(binary64) binary64"               = 27.5
    "fabs(binary64) binary64"                = 12.9
    "floor(binary64) binary64"               = 38.4
    "fmax(binary64, binary64) binary64"      = 65.9
    "fmin(binary64, binary64) binary64"      = 66.6
    "fmod(binary64, binary64) binary64"      = 40.9
    "hypot(binary64, binary64) binary64"     = 45.3
    "lgamma(binary64) binary64"              = 87.6
    "log(binary64) binary64"                 = 54
    "log10(binary64) binary64"               = 23.1
    "log1p(binary64) binary64"               = 27.5
    "log2(binary64) binary64"                = 18.4
    "nearbyint(binary64) binary64"           = 745
    "pow(binary64, binary64) binary64"       = 29.4
    "radians(binary64) binary64"             = 13.7
    "remainder(binary64, binary64) binary64" = 45.6
    "round(binary64) binary64"               = 519
    "sin(binary64) binary64"                 = 34.1
    "sinh(binary64) binary64"                = 33.2
    "sqrt(binary64) binary64"                = 14.3
    "tan(binary64) binary64"                 = 41
    "tanh(binary64) binary64"                = 34
    "tgamma(binary64) binary64"              = 259
    "trunc(binary64) binary64"               = 31.7
  }
}
