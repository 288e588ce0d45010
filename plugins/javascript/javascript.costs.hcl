version = 1

costs "javascript" {
  if_cost         = 0.306
  mispredict_cost = 10.6
  variable_cost   = 0
  call_cost       = 1.07
  window          = 222
  literal_cost = {
    "binary32" = 0.232
    "binary64" = 0.12
  }
  operators = {
    "*(binary32, binary32) binary32"     = 0.93
    "*(binary64, binary64) binary64"     = 0.153
    "+(binary32, binary32) binary32"     = 0.93
    "+(binary64, binary64) binary64"     = 0.153
    "-(binary32) binary32"               = 0.465
    "-(binary32, binary32) binary32"     = 0.93
    "-(binary64) binary64"               = 0.0764
    "-(binary64, binary64) binary64"     = 0.153
    "/(binary32, binary32) binary32"     = 0.93
    "/(binary64, binary64) binary64"     = 1.11
    "acos(binary32) binary32"            = 16.9
    "acos(binary64) binary64"            = 4.9
    "acosh(binary32) binary32"           = 31.3
    "acosh(binary64) binary64"           = 11.4
    "asin(binary32) binary32"            = 10.2
    "asin(binary64) binary64"            = 5.2
    "asinh(binary32) binary32"           = 27.2
    "asinh(binary64) binary64"           = 17.8
    "atan(binary32) binary32"            = 11.5
    "atan(binary64) binary64"            = 10.6
    "atan2(binary32, binary32) binary32" = 23.7
    "atan2(binary64, binary64) binary64" = 18
    "atanh(binary32) binary32"           = 15.3
    "atanh(binary64) binary64"           = 14.8
    "cast(binary32) binary64"            = 0.0764
    "cast(binary64) binary32"            = 0.465
    "cbrt(binary32) binary32"            = 18.4
    "cbrt(binary64) binary64"            = 5.69
    "ceil(binary32) binary32"            = 0.465
    "ceil(binary64) binary64"            = 0.0764
    "cos(binary32) binary32"             = 23.8
    "cos(binary64) binary64"             = 18.6
    "cosh(binary32) binary32"            = 15.2
    "cosh(binary64) binary64"            = 10.3
    "exp(binary32) binary32"             = 17
    "exp(binary64) binary64"             = 7.78
    "expm1(binary32) binary32"           = 16.6
    "expm1(binary64) binary64"           = 9.52
    "fabs(binary32) binary32"            = 0.465
    "fabs(binary64) binary64"            = 0.0764
    "floor(binary32) binary32"           = 3.13
    "floor(binary64) binary64"           = 0.606
    "fmax(binary32, binary32) binary32"  = 6.39
    "fmax(binary64, binary64) binary64"  = 4.55
    "fmin(binary32, binary32) binary32"  = 6.04
    "fmin(binary64, binary64) binary64"  = 5
    "fmod(binary32, binary32) binary32"  = 5.76
    "fmod(binary64, binary64) binary64"  = 5.73
    "hypot(binary32, binary32) binary32" = 21.9
    "hypot(binary64, binary64) binary64" = 27.1
    "log(binary32) binary32"             = 19.5
    "log(binary64) binary64"             = 5.87
    "log10(binary32) binary32"           = 26.2
    "log10(binary64) binary64"           = 12.9
    "log1p(binary32) binary32"           = 16.2
    "log1p(binary64) binary64"           = 11.1
    "log2(binary32) binary32"            = 12.1
    "log2(binary64) binary64"            = 7.5
    "pow(binary32, binary32) binary32"   = 53.1
    "pow(binary64, binary64) binary64"   = 48.6
    "round(binary32) binary32"           = 11.1
    "round(binary64) binary64"           = 9.41
    "sin(binary32) binary32"             = 22.4
    "sin(binary64) binary64"             = 17.5
    "sinh(binary32) binary32"            = 21.6
    "sinh(binary64) binary64"            = 15.2
    "sqrt(binary32) binary32"            = 1.76
    "sqrt(binary64) binary64"            = 2.11
    "tan(binary32) binary32"             = 35
    "tan(binary64) binary64"             = 18
    "tanh(binary32) binary32"            = 24.6
    "tanh(binary64) binary64"            = 15.9
    "trunc(binary32) binary32"           = 0.465
    "trunc(binary64) binary64"           = 0.0764
  }
  latencies = {
    "*(binary32, binary32) binary32"    = 2.38
    "*(binary64, binary64) binary64"    = 1.06
    "+(binary32, binary32) binary32"    = 2.38
    "+(binary64, binary64) binary64"    = 0.517
    "-(binary32) binary32"              = 0.546
    "-(binary32, binary32) binary32"    = 2.38
    "-(binary64) binary64"              = 0.818
    "-(binary64, binary64) binary64"    = 0.517
    "/(binary32, binary32) binary32"    = 5.18
    "/(binary64, binary64) binary64"    = 3.69
    "cast(binary32) binary64"           = 0.517
    "cast(binary64) binary32"           = 2.38
    "ceil(binary32) binary32"           = 0.854
    "ceil(binary64) binary64"           = 1.15
    "fabs(binary32) binary32"           = 0.548
    "fabs(binary64) binary64"           = 0.796
    "floor(binary32) binary32"          = 3.13
    "floor(binary64) binary64"          = 1.19
    "fmax(binary32, binary32) binary32" = 6.39
    "fmin(binary32, binary32) binary32" = 6.04
    "fmod(binary32, binary32) binary32" = 13.2
    "sqrt(binary32) binary32"           = 7.14
    "sqrt(binary64) binary64"           = 5.87
    "trunc(binary32) binary32"          = 0.831
    "trunc(binary64) binary64"          = 1.2
  }
  issue_costs = {
    "/(binary64, binary64) binary64" = 0.153
    "sqrt(binary32) binary32"        = 0.93
    "sqrt(binary64) binary64"        = 0.153
  }
  case_costs = {
    "*(binary64, binary64) binary64"     = { special = 0.604, underflow = 1.06 }
    "/(binary64, binary64) binary64"     = { special = 2.42, subnormal = 3.23, underflow = 3.16 }
    "acos(binary32) binary32"            = { special = 9.21, subnormal = 7.02, overflow = 7.01 }
    "acosh(binary32) binary32"           = { special = 6.83, subnormal = 5.61, overflow = 5.59, huge = 22.6 }
    "acosh(binary64) binary64"           = { special = 3.04, subnormal = 2.49, overflow = 2.49, huge = 5.54 }
    "asin(binary32) binary32"            = { subnormal = 4.55, overflow = 4.29, tiny = 6.42 }
    "asin(binary64) binary64"            = { special = 3.56, subnormal = 3.19, overflow = 2.88, tiny = 3.15 }
    "asinh(binary32) binary32"           = { special = 5.77, subnormal = 2.51, tiny = 5.35 }
    "asinh(binary64) binary64"           = { special = 2.58, subnormal = 2.51, huge = 9.01, tiny = 2.57 }
    "atan(binary32) binary32"            = { special = 6.36, subnormal = 2.07, tiny = 2.9 }
    "atan(binary64) binary64"            = { special = 2.88, subnormal = 3.49, huge = 6.8, tiny = 3.38 }
    "atan2(binary32, binary32) binary32" = { special = 13.3, subnormal = 9.79, underflow = 1.89, huge = 17.2, tiny = 11 }
    "atan2(binary64, binary64) binary64" = { special = 11.3, underflow = 8.09, huge = 11.2, tiny = 12.1 }
    "atanh(binary32) binary32"           = { special = 2.02, subnormal = 0.93, overflow = 0.93, tiny = 2.71 }
    "atanh(binary64) binary64"           = { special = 2.88, subnormal = 2.27, overflow = 2.79, tiny = 2.37 }
    "cbrt(binary32) binary32"            = { special = 6.9 }
    "cbrt(binary64) binary64"            = { special = 2.89, subnormal = 19.7 }
    "cos(binary32) binary32"             = { special = 7.4, subnormal = 3.42, huge = 113, tiny = 4.94 }
    "cos(binary64) binary64"             = { special = 2.63, subnormal = 3.45, huge = 113, tiny = 3.77 }
    "cosh(binary32) binary32"            = { special = 5.37, subnormal = 1.64, overflow = 1.75, tiny = 7.98 }
    "cosh(binary64) binary64"            = { special = 2.16, subnormal = 2.22, overflow = 2.41, tiny = 2.78 }
    "exp(binary32) binary32"             = { special = 8.29, subnormal = 3.37, underflow = 9.25, overflow = 3.68, tiny = 5.68 }
    "exp(binary64) binary64"             = { special = 2.85, subnormal = 3.23, underflow = 5.52, overflow = 4.17, tiny = 2.37 }
    "expm1(binary32) binary32"           = { special = 7.93, subnormal = 3.38, overflow = 3.74, huge = 2.48, tiny = 9.76 }
    "expm1(binary64) binary64"           = { special = 3.73, subnormal = 3.59, overflow = 4.86, huge = 3.48, tiny = 3.6 }
    "fmax(binary32, binary32) binary32"  = { subnormal = 0.93 }
    "fmax(binary64, binary64) binary64"  = { subnormal = 2.13, tiny = 2.78 }
    "fmin(binary32, binary32) binary32"  = { subnormal = 0.93 }
    "fmin(binary64, binary64) binary64"  = { subnormal = 2.59, tiny = 3.01 }
    "fmod(binary32, binary32) binary32"  = { subnormal = 30.1, huge = 30, tiny = 12.2 }
    "fmod(binary64, binary64) binary64"  = { subnormal = 217, huge = 179, tiny = 71 }
    "hypot(binary32, binary32) binary32" = { special = 29.2 }
    "hypot(binary64, binary64) binary64" = { subnormal = 49.1, huge = 41.1 }
    "log(binary32) binary32"             = { special = 8.57, subnormal = 11.4, overflow = 5.73 }
    "log(binary64) binary64"             = { special = 3.69, subnormal = 11.8, overflow = 4 }
    "log10(binary32) binary32"           = { special = 8.81, subnormal = 13.9, overflow = 6.73 }
    "log10(binary64) binary64"           = { special = 3.5, subnormal = 18.7, overflow = 3.79 }
    "log1p(binary32) binary32"           = { special = 5.03, subnormal = 1.99, overflow = 3.18, huge = 9.38, tiny = 6.97 }
    "log1p(binary64) binary64"           = { special = 3.48, subnormal = 2.88, overflow = 3.58, tiny = 2.68 }
    "log2(binary32) binary32"            = { special = 5.78, subnormal = 8.07, overflow = 3.18 }
    "log2(binary64) binary64"            = { special = 3.02, subnormal = 12.6, overflow = 3.76 }
    "pow(binary32, binary32) binary32"   = { special = 16.9, subnormal = 25.4, underflow = 20.5, overflow = 13.2, huge = 36.6, tiny = 39.8 }
    "pow(binary64, binary64) binary64"   = { special = 15.2, subnormal = 28.5, underflow = 9.2, overflow = 7.29 }
    "round(binary32) binary32"           = { special = 3.1, subnormal = 2.07, underflow = 6.91, huge = 7.52 }
    "round(binary64) binary64"           = { special = 1.08, subnormal = 0.947, underflow = 4.5, huge = 4.99 }
    "sin(binary32) binary32"             = { special = 6.47, subnormal = 2.65, huge = 113, tiny = 4.15 }
    "sin(binary64) binary64"             = { special = 3.19, subnormal = 2.39, huge = 113, tiny = 2.73 }
    "sinh(binary32) binary32"            = { special = 5.57, subnormal = 2.67, overflow = 5.18, tiny = 10.1 }
    "sinh(binary64) binary64"            = { special = 2.52, subnormal = 2.06, overflow = 6.16, tiny = 6.23 }
    "sqrt(binary64) binary64"            = { subnormal = 3.16 }
    "tan(binary32) binary32"             = { special = 11.5, subnormal = 7.94, huge = 124, tiny = 10.1 }
    "tan(binary64) binary64"             = { special = 3.14, subnormal = 3.06, huge = 123, tiny = 2.93 }
    "tanh(binary32) binary32"            = { special = 9.47, subnormal = 3.87, huge = 8.8, tiny = 7.21 }
    "tanh(binary64) binary64"            = { special = 3.29, subnormal = 2.09, huge = 6.27, tiny = 2.1 }
  }
}
