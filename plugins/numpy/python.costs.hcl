version = 1

costs "python" {
  if_cost       = 14.5
  variable_cost = 0
  call_cost     = 54.4
  literal_cost = {
    "binary64" = 1.52
  }
  operators = {
    "*(binary64, binary64) binary64"         = 6.08
    "+(binary64, binary64) binary64"         = 6.08
    "-(binary64) binary64"                   = 3.04
    "-(binary64, binary64) binary64"         = 6.08
    "/(binary64, binary64) binary64"         = 11.6
    "acos(binary64) binary64"                = 27.6
    "acosh(binary64) binary64"               = 31.5
    "asin(binary64) binary64"                = 24.1
    "asinh(binary64) binary64"               = 24.4
    "atan(binary64) binary64"                = 31.9
    "atan2(binary64, binary64) binary64"     = 56
    "atanh(binary64) binary64"               = 25.1
    "cbrt(binary64) binary64"                = 40
    "ceil(binary64) binary64"                = 33
    "copysign(binary64, binary64) binary64"  = 21.4
    "cos(binary64) binary64"                 = 31
    "cosh(binary64) binary64"                = 23.3
    "degrees(binary64) binary64"             = 12.1
    "erf(binary64) binary64"                 = 27.8
    "erfc(binary64) binary64"                = 31.2
    "exp(binary64) binary64"                 = 13.6
    "exp2(binary64) binary64"                = 19.5
    "expm1(binary64) binary64"               = 28
    "fabs(binary64) binary64"                = 6.08
    "floor(binary64) binary64"               = 47.7
    "fmax(binary64, binary64) binary64"      = 78
    "fmin(binary64, binary64) binary64"      = 67.3
    "fmod(binary64, binary64) binary64"      = 34.6
    "hypot(binary64, binary64) binary64"     = 46
    "lgamma(binary64) binary64"              = 90.7
    "log(binary64) binary64"                 = 43.5
    "log10(binary64) binary64"               = 17
    "log1p(binary64) binary64"               = 23
    "log2(binary64) binary64"                = 19.3
    "nearbyint(binary64) binary64"           = 164
    "pow(binary64, binary64) binary64"       = 31.4
    "radians(binary64) binary64"             = 17.2
    "remainder(binary64, binary64) binary64" = 35.3
    "round(binary64) binary64"               = 118
    "sin(binary64) binary64"                 = 28.9
    "sinh(binary64) binary64"                = 47.1
    "sqrt(binary64) binary64"                = 8.89
    "tan(binary64) binary64"                 = 39
    "tanh(binary64) binary64"                = 34.1
    "tgamma(binary64) binary64"              = 67.5
    "trunc(binary64) binary64"               = 27.9
  }
}
