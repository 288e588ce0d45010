version = 1

costs "javascript" {
  if_cost         = 0.295
  mispredict_cost = 10.2
  variable_cost   = 0
  call_cost       = 1.05
  window          = 203
  literal_cost = {
    "binary32" = 0.221
    "binary64" = 0.132
  }
  operators = {
    "*(binary32, binary32) binary32"     = 0.885
    "*(binary64, binary64) binary64"     = 0.147
    "+(binary32, binary32) binary32"     = 0.885
    "+(binary64, binary64) binary64"     = 0.147
    "-(binary32) binary32"               = 0.443
    "-(binary32, binary32) binary32"     = 0.885
    "-(binary64) binary64"               = 0.0928
    "-(binary64, binary64) binary64"     = 0.147
    "/(binary32, binary32) binary32"     = 0.885
    "/(binary64, binary64) binary64"     = 1.09
    "acos(binary32) binary32"            = 16.6
    "acos(binary64) binary64"            = 4.76
    "acosh(binary32) binary32"           = 30.1
    "acosh(binary64) binary64"           = 11.5
    "asin(binary32) binary32"            = 10.3
    "asin(binary64) binary64"            = 5.21
    "asinh(binary32) binary32"           = 28.2
    "asinh(binary64) binary64"           = 18.1
    "atan(binary32) binary32"            = 12.3
    "atan(binary64) binary64"            = 10.7
    "atan2(binary32, binary32) binary32" = 23.3
    "atan2(binary64, binary64) binary64" = 17.9
    "atanh(binary32) binary32"           = 16.3
    "atanh(binary64) binary64"           = 14
    "cast(binary32) binary64"            = 0.0737
    "cast(binary64) binary32"            = 0.443
    "cbrt(binary32) binary32"            = 18.8
    "cbrt(binary64) binary64"            = 5.63
    "ceil(binary32) binary32"            = 0.443
    "ceil(binary64) binary64"            = 0.0737
    "cos(binary32) binary32"             = 23.9
    "cos(binary64) binary64"             = 17.2
    "cosh(binary32) binary32"            = 14.5
    "cosh(binary64) binary64"            = 10.8
    "exp(binary32) binary32"             = 18.6
    "exp(binary64) binary64"             = 7.86
    "expm1(binary32) binary32"           = 16.5
    "expm1(binary64) binary64"           = 9.6
    "fabs(binary32) binary32"            = 0.443
    "fabs(binary64) binary64"            = 0.0737
    "floor(binary32) binary32"           = 3.14
    "floor(binary64) binary64"           = 0.6
    "fmax(binary32, binary32) binary32"  = 6.34
    "fmax(binary64, binary64) binary64"  = 4.54
    "fmin(binary32, binary32) binary32"  = 6.51
    "fmin(binary64, binary64) binary64"  = 4.85
    "fmod(binary32, binary32) binary32"  = 5.69
    "fmod(binary64, binary64) binary64"  = 5.6
    "hypot(binary32, binary32) binary32" = 24.1
    "hypot(binary64, binary64) binary64" = 25.7
    "log(binary32) binary32"             = 18.5
    "log(binary64) binary64"             = 6.05
    "log10(binary32) binary32"           = 24.7
    "log10(binary64) binary64"           = 13.2
    "log1p(binary32) binary32"           = 15.7
    "log1p(binary64) binary64"           = 11
    "log2(binary32) binary32"            = 12.1
    "log2(binary64) binary64"            = 7.39
    "pow(binary32, binary32) binary32"   = 54.1
    "pow(binary64, binary64) binary64"   = 53.2
    "round(binary32) binary32"           = 11.5
    "round(binary64) binary64"           = 9.55
    "sin(binary32) binary32"             = 22.5
    "sin(binary64) binary64"             = 17.1
    "sinh(binary32) binary32"            = 20.6
    "sinh(binary64) binary64"            = 14.7
    "sqrt(binary32) binary32"            = 1.66
    "sqrt(binary64) binary64"            = 2.12
    "tan(binary32) binary32"             = 33.2
    "tan(binary64) binary64"             = 17.4
    "tanh(binary32) binary32"            = 25.7
    "tanh(binary64) binary64"            = 15.3
    "trunc(binary32) binary32"           = 0.443
    "trunc(binary64) binary64"           = 0.0737
  }
  latencies = {
    "*(binary32, binary32) binary32"    = 2.37
    "*(binary64, binary64) binary64"    = 1.05
    "+(binary32, binary32) binary32"    = 2.37
    "+(binary64, binary64) binary64"    = 0.522
    "-(binary32) binary32"              = 0.668
    "-(binary32, binary32) binary32"    = 2.37
    "-(binary64) binary64"              = 0.798
    "-(binary64, binary64) binary64"    = 0.522
    "/(binary32, binary32) binary32"    = 5.29
    "/(binary64, binary64) binary64"    = 3.6
    "cast(binary32) binary64"           = 0.522
    "cast(binary64) binary32"           = 2.37
    "ceil(binary32) binary32"           = 0.846
    "ceil(binary64) binary64"           = 1.13
    "fabs(binary32) binary32"           = 0.498
    "fabs(binary64) binary64"           = 0.808
    "floor(binary32) binary32"          = 3.14
    "floor(binary64) binary64"          = 1.16
    "fmax(binary32, binary32) binary32" = 6.34
    "fmin(binary32, binary32) binary32" = 6.51
    "fmod(binary32, binary32) binary32" = 13.2
    "sqrt(binary32) binary32"           = 7.06
    "sqrt(binary64) binary64"           = 6.43
    "trunc(binary32) binary32"          = 0.959
    "trunc(binary64) binary64"          = 1.19
  }
  issue_costs = {
    "/(binary64, binary64) binary64" = 0.147
    "sqrt(binary32) binary32"        = 0.885
    "sqrt(binary64) binary64"        = 0.147
  }
  case_costs = {
    "*(binary64, binary64) binary64"     = { special = 0.681, underflow = 1.12 }
    "/(binary64, binary64) binary64"     = { special = 2.36, subnormal = 3.04, underflow = 3.06 }
    "acos(binary32) binary32"            = { special = 9.08, subnormal = 6.42, overflow = 6.44 }
    "acos(binary64) binary64"            = { special = 3.28, subnormal = 2.69, overflow = 3.34, tiny = 2.9 }
    "acosh(binary32) binary32"           = { special = 6.84, subnormal = 5.67, overflow = 5.69, huge = 21.8 }
    "acosh(binary64) binary64"           = { special = 2.51, subnormal = 1.82, overflow = 1.8, huge = 5.56 }
    "asin(binary32) binary32"            = { subnormal = 4.96, overflow = 4.77, tiny = 6.66 }
    "asin(binary64) binary64"            = { special = 3.32, subnormal = 2.91, overflow = 2.78, tiny = 3.04 }
    "asinh(binary32) binary32"           = { special = 7.4, subnormal = 4.19, tiny = 7.14 }
    "asinh(binary64) binary64"           = { special = 3.22, subnormal = 2.92, huge = 9.42, tiny = 2.95 }
    "atan(binary32) binary32"            = { special = 7.57, subnormal = 3.4, tiny = 4.2 }
    "atan(binary64) binary64"            = { special = 2.76, subnormal = 3.3, huge = 6.37, tiny = 3.43 }
    "atan2(binary32, binary32) binary32" = { special = 13.5, subnormal = 11.4, underflow = 2.32, tiny = 11.7 }
    "atan2(binary64, binary64) binary64" = { special = 10.9, subnormal = 12.8, underflow = 7.12, huge = 10.2, tiny = 11.3 }
    "atanh(binary32) binary32"           = { special = 3.39, subnormal = 0.885, overflow = 0.885, tiny = 3.93 }
    "atanh(binary64) binary64"           = { special = 1.82, subnormal = 1.1, overflow = 2.19, tiny = 1.27 }
    "cbrt(binary32) binary32"            = { special = 7.93 }
    "cbrt(binary64) binary64"            = { special = 3.36, subnormal = 30.7 }
    "cos(binary32) binary32"             = { special = 7.09, subnormal = 3.32, huge = 111, tiny = 4.82 }
    "cos(binary64) binary64"             = { special = 2.26, subnormal = 1.65, huge = 115, tiny = 1.83 }
    "cosh(binary32) binary32"            = { special = 4.07, subnormal = 0.885, overflow = 0.933, tiny = 6.7 }
    "cosh(binary64) binary64"            = { special = 2.89, subnormal = 3.42, overflow = 3.59, tiny = 3.75 }
    "exp(binary32) binary32"             = { special = 10.2, subnormal = 5.1, underflow = 11.1, overflow = 5.43, tiny = 7.38 }
    "exp(binary64) binary64"             = { special = 3.57, subnormal = 3.68, overflow = 4.07, tiny = 3.68 }
    "expm1(binary32) binary32"           = { special = 8, subnormal = 3.46, overflow = 3.72, huge = 2.62, tiny = 9.51 }
    "expm1(binary64) binary64"           = { special = 3.47, subnormal = 3.57, overflow = 4.54, huge = 3.21, tiny = 3.69 }
    "fmax(binary32, binary32) binary32"  = { subnormal = 0.885 }
    "fmax(binary64, binary64) binary64"  = { subnormal = 2.18, tiny = 2.83 }
    "fmin(binary32, binary32) binary32"  = { subnormal = 0.963 }
    "fmin(binary64, binary64) binary64"  = { subnormal = 2.41, tiny = 3.37 }
    "fmod(binary32, binary32) binary32"  = { subnormal = 29.4, huge = 29.7, tiny = 11.8 }
    "fmod(binary64, binary64) binary64"  = { subnormal = 208, huge = 180, tiny = 68.5 }
    "hypot(binary32, binary32) binary32" = { special = 31.8 }
    "hypot(binary64, binary64) binary64" = { subnormal = 49.7, huge = 40.1 }
    "log(binary32) binary32"             = { special = 8, subnormal = 10.3, overflow = 4.61 }
    "log(binary64) binary64"             = { special = 3.6, subnormal = 13.1, overflow = 3.07 }
    "log10(binary32) binary32"           = { special = 7.55, subnormal = 12.4, overflow = 5.53 }
    "log10(binary64) binary64"           = { special = 4.09, subnormal = 19.8, overflow = 4.01 }
    "log1p(binary32) binary32"           = { special = 4.69, subnormal = 1.89, overflow = 1.7, huge = 8.99, tiny = 6.51 }
    "log1p(binary64) binary64"           = { special = 3.64, subnormal = 3.1, overflow = 3.15, huge = 8.17, tiny = 3.01 }
    "log2(binary32) binary32"            = { special = 6.07, subnormal = 8.11, overflow = 3.17 }
    "log2(binary64) binary64"            = { special = 3.63, subnormal = 18.9, overflow = 2.81 }
    "pow(binary32, binary32) binary32"   = { special = 16.8, subnormal = 24.5, underflow = 21, overflow = 13.7, huge = 36.3, tiny = 40.1 }
    "pow(binary64, binary64) binary64"   = { special = 20, subnormal = 35.4, underflow = 14.5, overflow = 12.6 }
    "round(binary32) binary32"           = { special = 4.58, subnormal = 2.45, underflow = 7.22, huge = 7.91 }
    "round(binary64) binary64"           = { special = 1.09, subnormal = 1.08, underflow = 4.81, huge = 6.06 }
    "sin(binary32) binary32"             = { special = 6.83, subnormal = 3.05, huge = 111, tiny = 4.54 }
    "sin(binary64) binary64"             = { special = 2.66, subnormal = 2.39, huge = 113, tiny = 2.48 }
    "sinh(binary32) binary32"            = { special = 5.25, subnormal = 3.08, overflow = 5.38, tiny = 10.2 }
    "sinh(binary64) binary64"            = { special = 2.66, subnormal = 2.11, overflow = 6.03, tiny = 5.87 }
    "sqrt(binary64) binary64"            = { subnormal = 3.19 }
    "tan(binary32) binary32"             = { special = 10.5, subnormal = 6.68, huge = 123, tiny = 8.94 }
    "tan(binary64) binary64"             = { special = 2.55, subnormal = 2.15, huge = 119, tiny = 2.1 }
    "tanh(binary32) binary32"            = { special = 11.1, subnormal = 5.36, huge = 10.3, tiny = 8.96 }
    "tanh(binary64) binary64"            = { special = 2.3, subnormal = 1.43, huge = 5.71, tiny = 1.58 }
  }
}
