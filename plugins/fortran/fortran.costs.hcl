version = 1

costs "fortran" {
  if_cost         = 0.321
  mispredict_cost = 9.65
  variable_cost   = 0
  call_cost       = 1.13
  window          = 394
  literal_cost = {
    "binary32" = 0.141
    "binary64" = 0.0886
  }
  operators = {
    "*(binary32, binary32) binary32"        = 0.19
    "*(binary64, binary64) binary64"        = 0.16
    "+(binary32, binary32) binary32"        = 0.19
    "+(binary64, binary64) binary64"        = 0.16
    "-(binary32) binary32"                  = 0.0949
    "-(binary32, binary32) binary32"        = 0.19
    "-(binary64) binary64"                  = 0.0802
    "-(binary64, binary64) binary64"        = 0.16
    "/(binary32, binary32) binary32"        = 0.522
    "/(binary64, binary64) binary64"        = 1.09
    "acos(binary32) binary32"               = 4.37
    "acos(binary64) binary64"               = 8.44
    "acosh(binary32) binary32"              = 5.47
    "acosh(binary64) binary64"              = 6.81
    "asin(binary32) binary32"               = 3.79
    "asin(binary64) binary64"               = 7.46
    "asinh(binary32) binary32"              = 12.2
    "asinh(binary64) binary64"              = 13.6
    "atan(binary32) binary32"               = 10.7
    "atan(binary64) binary64"               = 13
    "atan2(binary32, binary32) binary32"    = 18.8
    "atan2(binary64, binary64) binary64"    = 21.2
    "atanh(binary32) binary32"              = 11
    "atanh(binary64) binary64"              = 9.83
    "cast(binary32) binary64"               = 0.0856
    "cast(binary64) binary32"               = 0.0949
    "ceil(binary32) binary32"               = 8.05
    "ceil(binary64) binary64"               = 8.14
    "copysign(binary32, binary32) binary32" = 0.19
    "copysign(binary64, binary64) binary64" = 0.196
    "cos(binary32) binary32"                = 10.9
    "cos(binary64) binary64"                = 15.9
    "cosh(binary32) binary32"               = 8.71
    "cosh(binary64) binary64"               = 9.27
    "erf(binary32) binary32"                = 12.5
    "erf(binary64) binary64"                = 10.7
    "erfc(binary32) binary32"               = 16.4
    "erfc(binary64) binary64"               = 14.8
    "erfcx(binary32) binary32"              = 11.3
    "erfcx(binary64) binary64"              = 12.9
    "exp(binary32) binary32"                = 1.42
    "exp(binary64) binary64"                = 2.91
    "fabs(binary32) binary32"               = 0.0949
    "fabs(binary64) binary64"               = 0.0802
    "fdim(binary32, binary32) binary32"     = 5.18
    "fdim(binary64, binary64) binary64"     = 4.51
    "floor(binary32) binary32"              = 8.68
    "floor(binary64) binary64"              = 8.6
    "fmax(binary32, binary32) binary32"     = 0.19
    "fmax(binary64, binary64) binary64"     = 0.16
    "fmin(binary32, binary32) binary32"     = 0.19
    "fmin(binary64, binary64) binary64"     = 0.16
    "fmod(binary32, binary32) binary32"     = 22.9
    "fmod(binary64, binary64) binary64"     = 22.7
    "hypot(binary32, binary32) binary32"    = 2.21
    "hypot(binary64, binary64) binary64"    = 8.21
    "j0(binary32) binary32"                 = 26.1
    "j0(binary64) binary64"                 = 28.1
    "j1(binary32) binary32"                 = 26.8
    "j1(binary64) binary64"                 = 28.4
    "lgamma(binary32) binary32"             = 27.9
    "lgamma(binary64) binary64"             = 35.4
    "log(binary32) binary32"                = 1.41
    "log(binary64) binary64"                = 2.15
    "log10(binary32) binary32"              = 3.43
    "log10(binary64) binary64"              = 5.93
    "pow(binary32, binary32) binary32"      = 3.06
    "pow(binary64, binary64) binary64"      = 8.88
    "round(binary32) binary32"              = 6.82
    "round(binary64) binary64"              = 6.66
    "sin(binary32) binary32"                = 10.6
    "sin(binary64) binary64"                = 16.5
    "sinh(binary32) binary32"               = 14.6
    "sinh(binary64) binary64"               = 15.3
    "sqrt(binary32) binary32"               = 1.29
    "sqrt(binary64) binary64"               = 1.97
    "tan(binary32) binary32"                = 14.7
    "tan(binary64) binary64"                = 19.9
    "tanh(binary32) binary32"               = 13.7
    "tanh(binary64) binary64"               = 15.1
    "tgamma(binary32) binary32"             = 35.7
    "tgamma(binary64) binary64"             = 51.8
    "trunc(binary32) binary32"              = 0.647
    "trunc(binary64) binary64"              = 0.626
    "y0(binary32) binary32"                 = 29.3
    "y0(binary64) binary64"                 = 31.5
    "y1(binary32) binary32"                 = 30.6
    "y1(binary64) binary64"                 = 30.5
  }
  latencies = {
    "*(binary32, binary32) binary32"        = 1.08
    "*(binary64, binary64) binary64"        = 1.07
    "+(binary32, binary32) binary32"        = 0.529
    "+(binary64, binary64) binary64"        = 0.519
    "-(binary32) binary32"                  = 0.0949
    "-(binary32, binary32) binary32"        = 0.529
    "-(binary64) binary64"                  = 0.0802
    "-(binary64, binary64) binary64"        = 0.519
    "/(binary32, binary32) binary32"        = 3.07
    "/(binary64, binary64) binary64"        = 3.77
    "cast(binary32) binary64"               = 0.519
    "cast(binary64) binary32"               = 0.529
    "copysign(binary32, binary32) binary32" = 1.34
    "copysign(binary64, binary64) binary64" = 1.34
    "exp(binary32) binary32"                = 1.42
    "fabs(binary32) binary32"               = 0.801
    "fabs(binary64) binary64"               = 0.817
    "fmax(binary32, binary32) binary32"     = 0.8
    "fmax(binary64, binary64) binary64"     = 0.811
    "fmin(binary32, binary32) binary32"     = 0.784
    "fmin(binary64, binary64) binary64"     = 0.806
    "log(binary32) binary32"                = 5.76
    "sqrt(binary32) binary32"               = 4.09
    "sqrt(binary64) binary64"               = 5.8
    "trunc(binary32) binary32"              = 4.32
    "trunc(binary64) binary64"              = 4.37
  }
  issue_costs = {
    "/(binary32, binary32) binary32" = 0.19
    "/(binary64, binary64) binary64" = 0.16
    "sqrt(binary32) binary32"        = 0.19
    "sqrt(binary64) binary64"        = 0.16
  }
  case_costs = {
    "*(binary32, binary32) binary32"     = { special = 0.892, underflow = 2.08 }
    "/(binary32, binary32) binary32"     = { special = 1.66, subnormal = 3.23, underflow = 3.34 }
    "/(binary64, binary64) binary64"     = { special = 1.93, subnormal = 2.34, underflow = 2.32 }
    "acos(binary32) binary32"            = { special = 8.09, subnormal = 1.75, tiny = 3.06 }
    "acos(binary64) binary64"            = { special = 3.38, subnormal = 1.22, overflow = 3.84, tiny = 1.53 }
    "acosh(binary32) binary32"           = { subnormal = 2.73, overflow = 2.74, huge = 3.88 }
    "acosh(binary64) binary64"           = { special = 2.2, subnormal = 1.92, overflow = 1.98, huge = 3.21 }
    "asin(binary32) binary32"            = { special = 8.86, overflow = 5.59 }
    "asin(binary64) binary64"            = { special = 2.74, subnormal = 0.878, overflow = 2.8, tiny = 0.663 }
    "asinh(binary32) binary32"           = { special = 3.3, subnormal = 2.17, huge = 3.47, tiny = 1.81 }
    "asinh(binary64) binary64"           = { special = 2.58, subnormal = 2.35, huge = 4.17, tiny = 2.04 }
    "atan(binary32) binary32"            = { special = 6.38, subnormal = 2.37, huge = 7.11, tiny = 3.5 }
    "atan(binary64) binary64"            = { special = 6.33, subnormal = 7.15, huge = 6.26, tiny = 6.19 }
    "atan2(binary32, binary32) binary32" = { special = 13.3, underflow = 12.1, tiny = 7.95 }
    "atan2(binary64, binary64) binary64" = { huge = 10.9, tiny = 12 }
    "atanh(binary32) binary32"           = { special = 6.64, subnormal = 3.52, overflow = 3.05, tiny = 3.91 }
    "atanh(binary64) binary64"           = { special = 1.6, subnormal = 1.17, overflow = 1.4, tiny = 0.983 }
    "ceil(binary32) binary32"            = { special = 1.12, subnormal = 0.402, underflow = 0.19, huge = 0.61, tiny = 0.19 }
    "ceil(binary64) binary64"            = { special = 0.276, subnormal = 0.67, underflow = 0.307, huge = 0.335, tiny = 0.412 }
    "cos(binary32) binary32"             = { special = 3.91, subnormal = 1.35, tiny = 1.27 }
    "cos(binary64) binary64"             = { special = 7.49, subnormal = 7.06, huge = 58.5, tiny = 7.1 }
    "cosh(binary32) binary32"            = { special = 6.25, subnormal = 2.29, overflow = 4.44 }
    "cosh(binary64) binary64"            = { special = 3.76, subnormal = 2.92, overflow = 4.26, tiny = 3.36 }
    "erf(binary32) binary32"             = { special = 5.13, subnormal = 5.24, huge = 8.2, tiny = 4.74 }
    "erf(binary64) binary64"             = { special = 1.44, subnormal = 1.98, huge = 6.08, tiny = 1.11 }
    "erfc(binary32) binary32"            = { special = 4.64, subnormal = 2.64, underflow = 5.73, huge = 3.09, tiny = 4.02 }
    "erfc(binary64) binary64"            = { special = 2.09, subnormal = 1.59, underflow = 2.26, huge = 2.23, tiny = 1.98 }
    "erfcx(binary32) binary32"           = { special = 7.15, subnormal = 8.3, overflow = 4.02, huge = 2.72 }
    "erfcx(binary64) binary64"           = { special = 4.27, overflow = 3.25, huge = 2.68 }
    "exp(binary32) binary32"             = { special = 6.35, underflow = 5.08, overflow = 2.04 }
    "exp(binary64) binary64"             = { special = 3.92, underflow = 4.67, overflow = 3.77 }
    "fdim(binary32, binary32) binary32"  = { subnormal = 1.98, underflow = 1.66, huge = 1.64, tiny = 1.67 }
    "fdim(binary64, binary64) binary64"  = { subnormal = 1.59, underflow = 1.03, huge = 0.979, tiny = 0.981 }
    "floor(binary32) binary32"           = { special = 1.64, subnormal = 0.902, underflow = 0.523, huge = 0.984, tiny = 0.617 }
    "floor(binary64) binary64"           = { special = 0.665, subnormal = 1.11, underflow = 0.677, huge = 0.727, tiny = 0.807 }
    "fmod(binary32, binary32) binary32"  = { special = 6.68, subnormal = 217, huge = 183, tiny = 87.6 }
    "fmod(binary64, binary64) binary64"  = { special = 6.06, subnormal = 1620, huge = 1310, tiny = 559 }
    "hypot(binary32, binary32) binary32" = { special = 7.71 }
    "hypot(binary64, binary64) binary64" = { subnormal = 11.5, huge = 12.4 }
    "j0(binary32) binary32"              = { special = 5.73, subnormal = 1.58, huge = 39.1, tiny = 3.42 }
    "j0(binary64) binary64"              = { special = 1.05, subnormal = 0.575, huge = 113, tiny = 0.515 }
    "j1(binary32) binary32"              = { special = 6.43, subnormal = 2.82, huge = 43.5, tiny = 4.11 }
    "j1(binary64) binary64"              = { special = 1.57, subnormal = 0.982, huge = 120, tiny = 1.16 }
    "lgamma(binary32) binary32"          = { special = 10.8, subnormal = 8.31, overflow = 6.87, huge = 10.2, tiny = 11.9 }
    "lgamma(binary64) binary64"          = { special = 6.25, subnormal = 10.7, overflow = 7.39, huge = 9.18, tiny = 12.1 }
    "log(binary32) binary32"             = { special = 6.61, subnormal = 3.33 }
    "log(binary64) binary64"             = { special = 3.12, subnormal = 5.46 }
    "log10(binary32) binary32"           = { special = 8.84, subnormal = 9.81, overflow = 4.61 }
    "log10(binary64) binary64"           = { subnormal = 11.5, overflow = 4.44 }
    "pow(binary32, binary32) binary32"   = { special = 15.1, subnormal = 11.6, underflow = 14.8, overflow = 8.63 }
    "pow(binary64, binary64) binary64"   = { special = 17.9, subnormal = 13.7, underflow = 18, huge = 3.71, tiny = 4.13 }
    "round(binary32) binary32"           = { special = 3.76, subnormal = 1.24, underflow = 1.23, huge = 2.72 }
    "round(binary64) binary64"           = { special = 1.66, subnormal = 1.36, underflow = 1.36, huge = 1.7 }
    "sin(binary32) binary32"             = { special = 3.97, subnormal = 1.6, tiny = 1.41 }
    "sin(binary64) binary64"             = { special = 7.56, subnormal = 7.44, huge = 56.9, tiny = 7.05 }
    "sinh(binary32) binary32"            = { special = 8.04, subnormal = 7.22, overflow = 9.02, tiny = 9.44 }
    "sinh(binary64) binary64"            = { special = 3.72, subnormal = 4.74, overflow = 9.8, tiny = 7.77 }
    "sqrt(binary32) binary32"            = { subnormal = 3.73 }
    "sqrt(binary64) binary64"            = { subnormal = 2.93 }
    "tan(binary32) binary32"             = { special = 3.48, subnormal = 1.85, tiny = 1.48 }
    "tan(binary64) binary64"             = { special = 6.4, subnormal = 7.81, huge = 60.4, tiny = 6.62 }
    "tanh(binary32) binary32"            = { special = 5.44, subnormal = 0.638, huge = 5.16, tiny = 8.26 }
    "tanh(binary64) binary64"            = { special = 1.66, subnormal = 1.27, huge = 5.98, tiny = 2.03 }
    "tgamma(binary32) binary32"          = { special = 13, overflow = 13, tiny = 16 }
    "tgamma(binary64) binary64"          = { special = 6.4, subnormal = 28.8, underflow = 34, overflow = 11.1, tiny = 13.6 }
    "trunc(binary32) binary32"           = { special = 1.67 }
    "y0(binary32) binary32"              = { special = 9.2, subnormal = 8.86, overflow = 4.23, huge = 20.8, tiny = 2.82 }
    "y0(binary64) binary64"              = { special = 4.82, subnormal = 9.99, overflow = 4.28, huge = 114, tiny = 3.75 }
    "y1(binary32) binary32"              = { special = 8.56, subnormal = 8.76, overflow = 3.99, huge = 21.6, tiny = 2.81 }
    "y1(binary64) binary64"              = { special = 4.07, subnormal = 7.62, overflow = 3.4, huge = 110, tiny = 1.96 }
  }
}
