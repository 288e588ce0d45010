version = 1

costs "fortran" {
  if_cost         = 0.327
  mispredict_cost = 9.67
  variable_cost   = 0
  call_cost       = 1.13
  window          = 517
  literal_cost = {
    "binary32" = 0.153
    "binary64" = 0.0749
  }
  operators = {
    "*(binary32, binary32) binary32"        = 0.195
    "*(binary64, binary64) binary64"        = 0.164
    "+(binary32, binary32) binary32"        = 0.195
    "+(binary64, binary64) binary64"        = 0.164
    "-(binary32) binary32"                  = 0.0977
    "-(binary32, binary32) binary32"        = 0.195
    "-(binary64) binary64"                  = 0.0818
    "-(binary64, binary64) binary64"        = 0.164
    "/(binary32, binary32) binary32"        = 0.532
    "/(binary64, binary64) binary64"        = 1.06
    "acos(binary32) binary32"               = 4.3
    "acos(binary64) binary64"               = 8.63
    "acosh(binary32) binary32"              = 5.18
    "acosh(binary64) binary64"              = 7.16
    "asin(binary32) binary32"               = 3.67
    "asin(binary64) binary64"               = 8.33
    "asinh(binary32) binary32"              = 12.1
    "asinh(binary64) binary64"              = 12.8
    "atan(binary32) binary32"               = 10.2
    "atan(binary64) binary64"               = 14.3
    "atan2(binary32, binary32) binary32"    = 18.9
    "atan2(binary64, binary64) binary64"    = 21.2
    "atanh(binary32) binary32"              = 10
    "atanh(binary64) binary64"              = 10.6
    "cast(binary32) binary64"               = 0.0818
    "cast(binary64) binary32"               = 0.0977
    "ceil(binary32) binary32"               = 8.07
    "ceil(binary64) binary64"               = 8.71
    "copysign(binary32, binary32) binary32" = 0.236
    "copysign(binary64, binary64) binary64" = 0.25
    "cos(binary32) binary32"                = 11.4
    "cos(binary64) binary64"                = 14.7
    "cosh(binary32) binary32"               = 8.55
    "cosh(binary64) binary64"               = 8.86
    "erf(binary32) binary32"                = 11.1
    "erf(binary64) binary64"                = 11.5
    "erfc(binary32) binary32"               = 15.3
    "erfc(binary64) binary64"               = 14.6
    "erfcx(binary32) binary32"              = 10.4
    "erfcx(binary64) binary64"              = 12
    "exp(binary32) binary32"                = 1.3
    "exp(binary64) binary64"                = 2.98
    "fabs(binary32) binary32"               = 0.0977
    "fabs(binary64) binary64"               = 0.0818
    "fdim(binary32, binary32) binary32"     = 4.86
    "fdim(binary64, binary64) binary64"     = 5.14
    "floor(binary32) binary32"              = 8.13
    "floor(binary64) binary64"              = 8.48
    "fmax(binary32, binary32) binary32"     = 0.195
    "fmax(binary64, binary64) binary64"     = 0.164
    "fmin(binary32, binary32) binary32"     = 0.195
    "fmin(binary64, binary64) binary64"     = 0.164
    "fmod(binary32, binary32) binary32"     = 24.1
    "fmod(binary64, binary64) binary64"     = 23
    "hypot(binary32, binary32) binary32"    = 2.07
    "hypot(binary64, binary64) binary64"    = 8.4
    "j0(binary32) binary32"                 = 25.1
    "j0(binary64) binary64"                 = 29
    "j1(binary32) binary32"                 = 27.5
    "j1(binary64) binary64"                 = 28.3
    "lgamma(binary32) binary32"             = 25.9
    "lgamma(binary64) binary64"             = 33.7
    "log(binary32) binary32"                = 1.52
    "log(binary64) binary64"                = 2.01
    "log10(binary32) binary32"              = 3.28
    "log10(binary64) binary64"              = 5.68
    "pow(binary32, binary32) binary32"      = 3.17
    "pow(binary64, binary64) binary64"      = 8.82
    "round(binary32) binary32"              = 6.71
    "round(binary64) binary64"              = 6.88
    "sin(binary32) binary32"                = 10.6
    "sin(binary64) binary64"                = 16.1
    "sinh(binary32) binary32"               = 14.5
    "sinh(binary64) binary64"               = 14.7
    "sqrt(binary32) binary32"               = 1.17
    "sqrt(binary64) binary64"               = 2.12
    "tan(binary32) binary32"                = 14.1
    "tan(binary64) binary64"                = 19.7
    "tanh(binary32) binary32"               = 13.6
    "tanh(binary64) binary64"               = 15.8
    "tgamma(binary32) binary32"             = 31.7
    "tgamma(binary64) binary64"             = 51.1
    "trunc(binary32) binary32"              = 0.556
    "trunc(binary64) binary64"              = 0.62
    "y0(binary32) binary32"                 = 30.6
    "y0(binary64) binary64"                 = 32.2
    "y1(binary32) binary32"                 = 31
    "y1(binary64) binary64"                 = 29.7
  }
  latencies = {
    "*(binary32, binary32) binary32"        = 1.04
    "*(binary64, binary64) binary64"        = 1.07
    "+(binary32, binary32) binary32"        = 0.54
    "+(binary64, binary64) binary64"        = 0.512
    "-(binary32) binary32"                  = 0.0977
    "-(binary32, binary32) binary32"        = 0.54
    "-(binary64) binary64"                  = 0.0818
    "-(binary64, binary64) binary64"        = 0.512
    "/(binary32, binary32) binary32"        = 2.97
    "/(binary64, binary64) binary64"        = 3.79
    "cast(binary32) binary64"               = 0.512
    "cast(binary64) binary32"               = 0.54
    "copysign(binary32, binary32) binary32" = 1.31
    "copysign(binary64, binary64) binary64" = 1.33
    "exp(binary32) binary32"                = 1.3
    "fabs(binary32) binary32"               = 0.773
    "fabs(binary64) binary64"               = 0.806
    "fmax(binary32, binary32) binary32"     = 0.805
    "fmax(binary64, binary64) binary64"     = 0.804
    "fmin(binary32, binary32) binary32"     = 0.8
    "fmin(binary64, binary64) binary64"     = 0.821
    "log(binary32) binary32"                = 5.76
    "sqrt(binary32) binary32"               = 4.21
    "sqrt(binary64) binary64"               = 5.6
    "trunc(binary32) binary32"              = 4.35
    "trunc(binary64) binary64"              = 4.44
  }
  issue_costs = {
    "/(binary32, binary32) binary32" = 0.195
    "/(binary64, binary64) binary64" = 0.164
    "sqrt(binary32) binary32"        = 0.195
    "sqrt(binary64) binary64"        = 0.164
  }
  case_costs = {
    "*(binary32, binary32) binary32"     = { special = 0.89, underflow = 2.07 }
    "/(binary32, binary32) binary32"     = { special = 1.58, subnormal = 3.28, underflow = 3.27 }
    "/(binary64, binary64) binary64"     = { special = 1.86, subnormal = 2.27, underflow = 2.25 }
    "acos(binary32) binary32"            = { special = 7.99, subnormal = 1.54, tiny = 2.89 }
    "acos(binary64) binary64"            = { special = 3.92, subnormal = 1.87, overflow = 4.23, tiny = 2.16 }
    "acosh(binary32) binary32"           = { special = 3.81, subnormal = 2.44, overflow = 2.31, huge = 3.69 }
    "acosh(binary64) binary64"           = { special = 2.95, subnormal = 2.48, overflow = 2.47, huge = 4 }
    "asin(binary32) binary32"            = { special = 8.25, overflow = 5.13 }
    "asin(binary64) binary64"            = { special = 3.96, subnormal = 2.41, overflow = 4.07, tiny = 1.94 }
    "asinh(binary32) binary32"           = { special = 3.34, subnormal = 1.61, huge = 3.34, tiny = 1.64 }
    "asinh(binary64) binary64"           = { special = 1.82, subnormal = 2.81, huge = 3.45, tiny = 1.38 }
    "atan(binary32) binary32"            = { special = 6.38, subnormal = 2.29, huge = 7.06, tiny = 3.28 }
    "atan(binary64) binary64"            = { special = 7.67, subnormal = 8.75, huge = 7.61, tiny = 7.72 }
    "atan2(binary32, binary32) binary32" = { special = 13.5, underflow = 12.4, tiny = 8.51 }
    "atan2(binary64, binary64) binary64" = { huge = 10.6, tiny = 12.1 }
    "atanh(binary32) binary32"           = { special = 5.63, subnormal = 2.95, overflow = 1.88, tiny = 2.71 }
    "atanh(binary64) binary64"           = { special = 2.62, subnormal = 2.64, overflow = 2.53, tiny = 2.06 }
    "ceil(binary32) binary32"            = { special = 1.79, subnormal = 0.436, underflow = 0.195, huge = 0.457, tiny = 0.195 }
    "ceil(binary64) binary64"            = { special = 1.05, subnormal = 1.38, underflow = 1.11, huge = 1.1, tiny = 1.18 }
    "cos(binary32) binary32"             = { special = 4.42, subnormal = 1.64, tiny = 1.61 }
    "cos(binary64) binary64"             = { special = 6.59, subnormal = 6.41, huge = 58.9, tiny = 6.24 }
    "cosh(binary32) binary32"            = { special = 6.41, subnormal = 2.16, overflow = 4.42 }
    "cosh(binary64) binary64"            = { special = 3.54, subnormal = 2.8, overflow = 4.1, tiny = 3.21 }
    "erf(binary32) binary32"             = { special = 3.99, subnormal = 3.85, huge = 6.85, tiny = 3.53 }
    "erf(binary64) binary64"             = { special = 2.27, subnormal = 2.71, huge = 6.59, tiny = 1.85 }
    "erfc(binary32) binary32"            = { special = 3.24, subnormal = 1.41, underflow = 4.11, huge = 1.55, tiny = 2.46 }
    "erfc(binary64) binary64"            = { special = 1.77, subnormal = 1.34, underflow = 1.98, huge = 1.85, tiny = 1.66 }
    "erfcx(binary32) binary32"           = { special = 6.38, subnormal = 7.22, overflow = 3.25, huge = 2.26 }
    "erfcx(binary64) binary64"           = { special = 4.26, overflow = 2.97, huge = 2.39 }
    "exp(binary32) binary32"             = { special = 6.2, underflow = 4.83, overflow = 1.9 }
    "exp(binary64) binary64"             = { special = 3.89, underflow = 8.34, overflow = 3.77 }
    "fdim(binary32, binary32) binary32"  = { subnormal = 1.47, underflow = 1.13, huge = 1.11, tiny = 1.13 }
    "fdim(binary64, binary64) binary64"  = { subnormal = 2.85, underflow = 1.98, huge = 1.92, tiny = 1.92 }
    "floor(binary32) binary32"           = { special = 1.39, subnormal = 0.744, underflow = 0.195, huge = 1.17, tiny = 0.226 }
    "floor(binary64) binary64"           = { special = 0.932, subnormal = 1.35, underflow = 1, huge = 0.964, tiny = 1.1 }
    "fmod(binary32, binary32) binary32"  = { special = 8.22, subnormal = 212, huge = 181, tiny = 86 }
    "fmod(binary64, binary64) binary64"  = { special = 7.61, subnormal = 1560, huge = 1300, tiny = 579 }
    "hypot(binary32, binary32) binary32" = { special = 7.7 }
    "hypot(binary64, binary64) binary64" = { subnormal = 13.8, huge = 12.8 }
    "j0(binary32) binary32"              = { special = 5.06, subnormal = 1.05, huge = 38.5, tiny = 2.74 }
    "j0(binary64) binary64"              = { special = 3.03, subnormal = 2.19, huge = 119, tiny = 2.33 }
    "j1(binary32) binary32"              = { special = 7.11, subnormal = 3.79, huge = 43.7, tiny = 4.62 }
    "j1(binary64) binary64"              = { special = 2.58, subnormal = 1.91, huge = 119, tiny = 1.85 }
    "lgamma(binary32) binary32"          = { special = 8.91, subnormal = 7.02, overflow = 5.09, huge = 8.45, tiny = 10.2 }
    "lgamma(binary64) binary64"          = { special = 3.68, subnormal = 7.52, overflow = 4.45, huge = 6.32, tiny = 9.74 }
    "log(binary32) binary32"             = { special = 6.84, subnormal = 3.32 }
    "log(binary64) binary64"             = { special = 2.8, subnormal = 4.75 }
    "log10(binary32) binary32"           = { special = 8.68, subnormal = 9.46, overflow = 4.23 }
    "log10(binary64) binary64"           = { subnormal = 8.87, overflow = 4.13 }
    "pow(binary32, binary32) binary32"   = { special = 15.5, subnormal = 12.1, underflow = 14.4, overflow = 8.55 }
    "pow(binary64, binary64) binary64"   = { special = 17.3, subnormal = 12.4, underflow = 13.2, huge = 3.44, tiny = 4.28 }
    "round(binary32) binary32"           = { special = 3.71, subnormal = 1.47, underflow = 1.41, huge = 2.85 }
    "round(binary64) binary64"           = { special = 2.08, subnormal = 1.75, underflow = 1.77, huge = 2.03 }
    "sin(binary32) binary32"             = { special = 3.96, subnormal = 1.29, tiny = 1.02 }
    "sin(binary64) binary64"             = { special = 6.84, subnormal = 6.5, huge = 58, tiny = 6.35 }
    "sinh(binary32) binary32"            = { special = 7.22, subnormal = 5.85, overflow = 8.35, tiny = 8.59 }
    "sinh(binary64) binary64"            = { special = 3.43, subnormal = 4.03, overflow = 9.08, tiny = 7.17 }
    "sqrt(binary32) binary32"            = { subnormal = 3.49 }
    "sqrt(binary64) binary64"            = { subnormal = 3.08 }
    "tan(binary32) binary32"             = { special = 3.77, subnormal = 1.79, tiny = 1.66 }
    "tan(binary64) binary64"             = { special = 7.14, subnormal = 8.33, huge = 58, tiny = 6.92 }
    "tanh(binary32) binary32"            = { special = 5.66, subnormal = 0.511, huge = 5.2, tiny = 7.83 }
    "tanh(binary64) binary64"            = { special = 2.69, subnormal = 2.34, huge = 7.11, tiny = 3.04 }
    "tgamma(binary32) binary32"          = { special = 9.11, overflow = 8.87, tiny = 12.2 }
    "tgamma(binary64) binary64"          = { special = 7.28, subnormal = 29.3, underflow = 33.8, overflow = 12.4, tiny = 13.8 }
    "trunc(binary32) binary32"           = { special = 2.96 }
    "y0(binary32) binary32"              = { special = 11.5, subnormal = 11.4, overflow = 6.72, tiny = 5.44 }
    "y0(binary64) binary64"              = { special = 5.62, subnormal = 10.5, overflow = 5.21, huge = 119, tiny = 4.68 }
    "y1(binary32) binary32"              = { special = 10.3, subnormal = 10.4, overflow = 5.57, tiny = 4.72 }
    "y1(binary64) binary64"              = { special = 3.97, subnormal = 7.96, overflow = 3.59, huge = 116, tiny = 1.97 }
  }
}
