version = 1

costs "rust" {
  if_cost         = 0.309
  mispredict_cost = 8.5
  variable_cost   = 0
  call_cost       = 1.55
  window          = 32
  literal_cost = {
    "binary32" = 0.101
    "binary64" = 0.149
  }
  operators = {
    "*(binary32, binary32) binary32"             = 0.107
    "*(binary64, binary64) binary64"             = 0.0946
    "+(binary32, binary32) binary32"             = 0.107
    "+(binary64, binary64) binary64"             = 0.0946
    "-(binary32) binary32"                       = 0.0534
    "-(binary32, binary32) binary32"             = 0.107
    "-(binary64) binary64"                       = 0.0473
    "-(binary64, binary64) binary64"             = 0.0946
    "/(binary32, binary32) binary32"             = 0.31
    "/(binary64, binary64) binary64"             = 0.887
    "acos(binary32) binary32"                    = 4.27
    "acos(binary64) binary64"                    = 7.24
    "acosh(binary32) binary32"                   = 2.58
    "acosh(binary64) binary64"                   = 4.05
    "asin(binary32) binary32"                    = 3.41
    "asin(binary64) binary64"                    = 7.52
    "asinh(binary32) binary32"                   = 23.8
    "asinh(binary64) binary64"                   = 25.2
    "atan(binary32) binary32"                    = 10
    "atan(binary64) binary64"                    = 12.2
    "atan2(binary32, binary32) binary32"         = 17.4
    "atan2(binary64, binary64) binary64"         = 19.8
    "atanh(binary32) binary32"                   = 8.17
    "atanh(binary64) binary64"                   = 8.28
    "cast(binary32) binary64"                    = 0.0473
    "cast(binary64) binary32"                    = 0.0534
    "cbrt(binary32) binary32"                    = 3.07
    "cbrt(binary64) binary64"                    = 9.56
    "ceil(binary32) binary32"                    = 7.07
    "ceil(binary64) binary64"                    = 7.48
    "copysign(binary32, binary32) binary32"      = 0.25
    "copysign(binary64, binary64) binary64"      = 0.177
    "cos(binary32) binary32"                     = 9.94
    "cos(binary64) binary64"                     = 13.7
    "cosh(binary32) binary32"                    = 7.14
    "cosh(binary64) binary64"                    = 7.66
    "exp(binary32) binary32"                     = 2.12
    "exp(binary64) binary64"                     = 2.44
    "exp2(binary32) binary32"                    = 2.01
    "exp2(binary64) binary64"                    = 2.69
    "expm1(binary32) binary32"                   = 8.11
    "expm1(binary64) binary64"                   = 7.45
    "fabs(binary32) binary32"                    = 0.0534
    "fabs(binary64) binary64"                    = 0.0473
    "floor(binary32) binary32"                   = 7.68
    "floor(binary64) binary64"                   = 7.39
    "fma(binary32, binary32, binary32) binary32" = 2.91
    "fma(binary64, binary64, binary64) binary64" = 2.21
    "fmax(binary32, binary32) binary32"          = 0.107
    "fmax(binary64, binary64) binary64"          = 0.0946
    "fmin(binary32, binary32) binary32"          = 0.107
    "fmin(binary64, binary64) binary64"          = 0.0946
    "fmod(binary32, binary32) binary32"          = 7.55
    "fmod(binary64, binary64) binary64"          = 19.2
    "hypot(binary32, binary32) binary32"         = 2.28
    "hypot(binary64, binary64) binary64"         = 8.64
    "log(binary32) binary32"                     = 2.31
    "log(binary64) binary64"                     = 2.33
    "log10(binary32) binary32"                   = 3.31
    "log10(binary64) binary64"                   = 5.38
    "log1p(binary32) binary32"                   = 10.1
    "log1p(binary64) binary64"                   = 9.71
    "log2(binary32) binary32"                    = 2.28
    "log2(binary64) binary64"                    = 2.32
    "nearbyint(binary32) binary32"               = 10.2
    "nearbyint(binary64) binary64"               = 9.75
    "pow(binary32, binary32) binary32"           = 3.08
    "pow(binary64, binary64) binary64"           = 8.17
    "round(binary32) binary32"                   = 1.98
    "round(binary64) binary64"                   = 1.98
    "sin(binary32) binary32"                     = 9.88
    "sin(binary64) binary64"                     = 14.5
    "sinh(binary32) binary32"                    = 14.5
    "sinh(binary64) binary64"                    = 13.9
    "sqrt(binary32) binary32"                    = 1.11
    "sqrt(binary64) binary64"                    = 1.89
    "tan(binary32) binary32"                     = 13.2
    "tan(binary64) binary64"                     = 18.5
    "tanh(binary32) binary32"                    = 13.8
    "tanh(binary64) binary64"                    = 14.1
    "to_degrees(binary32) binary32"              = 0.0534
    "to_degrees(binary64) binary64"              = 0.0473
    "to_radians(binary32) binary32"              = 0.0534
    "to_radians(binary64) binary64"              = 0.0473
    "trunc(binary32) binary32"                   = 1.9
    "trunc(binary64) binary64"                   = 1.97
  }
  latencies = {
    "*(binary32, binary32) binary32"        = 1.03
    "*(binary64, binary64) binary64"        = 1.05
    "+(binary32, binary32) binary32"        = 0.513
    "+(binary64, binary64) binary64"        = 0.487
    "-(binary32) binary32"                  = 0.0534
    "-(binary32, binary32) binary32"        = 0.513
    "-(binary64) binary64"                  = 0.0473
    "-(binary64, binary64) binary64"        = 0.487
    "/(binary32, binary32) binary32"        = 3.09
    "/(binary64, binary64) binary64"        = 3.93
    "cast(binary32) binary64"               = 0.487
    "cast(binary64) binary32"               = 0.513
    "copysign(binary32, binary32) binary32" = 1.21
    "copysign(binary64, binary64) binary64" = 1.32
    "fabs(binary32) binary32"               = 0.753
    "fabs(binary64) binary64"               = 0.794
    "fmax(binary32, binary32) binary32"     = 1.92
    "fmax(binary64, binary64) binary64"     = 1.97
    "fmin(binary32, binary32) binary32"     = 1.93
    "fmin(binary64, binary64) binary64"     = 1.95
    "sqrt(binary32) binary32"               = 3.69
    "sqrt(binary64) binary64"               = 5.42
    "to_degrees(binary32) binary32"         = 0.971
    "to_degrees(binary64) binary64"         = 1.01
    "to_radians(binary32) binary32"         = 0.983
    "to_radians(binary64) binary64"         = 0.994
  }
  issue_costs = {
    "/(binary32, binary32) binary32" = 0.107
    "/(binary64, binary64) binary64" = 0.0946
    "sqrt(binary32) binary32"        = 0.107
    "sqrt(binary64) binary64"        = 0.0946
  }
  case_costs = {
    "*(binary32, binary32) binary32"     = { special = 0.772, underflow = 1.4 }
    "*(binary64, binary64) binary64"     = { underflow = 0.562 }
    "/(binary32, binary32) binary32"     = { special = 1.45, subnormal = 2.91, underflow = 2.86 }
    "/(binary64, binary64) binary64"     = { special = 1.84, subnormal = 2.29, underflow = 2.31 }
    "acos(binary32) binary32"            = { special = 7.26, subnormal = 1.57, tiny = 2.64 }
    "acos(binary64) binary64"            = { special = 2.19, subnormal = 0.218, overflow = 2.55, tiny = 0.536 }
    "acosh(binary32) binary32"           = { special = 1.83, subnormal = 0.107, overflow = 0.149 }
    "acosh(binary64) binary64"           = { special = 0.575, subnormal = 0.131, overflow = 0.128 }
    "asin(binary32) binary32"            = { special = 7.99, overflow = 4.75 }
    "asin(binary64) binary64"            = { special = 3.03, subnormal = 1.48, overflow = 3.18, tiny = 1.58 }
    "asinh(binary32) binary32"           = { special = 8.5 }
    "asinh(binary64) binary64"           = { special = 3.76 }
    "atan(binary32) binary32"            = { special = 6.3, subnormal = 3.35, huge = 7.04, tiny = 3.62 }
    "atan(binary64) binary64"            = { special = 6.76, subnormal = 6.7, huge = 6.47, tiny = 6.42 }
    "atan2(binary32, binary32) binary32" = { special = 12.3, underflow = 11.4, tiny = 7.23 }
    "atan2(binary64, binary64) binary64" = { huge = 10.4, tiny = 11.3 }
    "atanh(binary32) binary32"           = { special = 5.55, overflow = 1.47 }
    "atanh(binary64) binary64"           = { special = 1.86, overflow = 2.06, tiny = 2.07 }
    "cbrt(binary64) binary64"            = { special = 2.79 }
    "ceil(binary32) binary32"            = { subnormal = 1.37, underflow = 0.996, huge = 1.55, tiny = 0.755 }
    "ceil(binary64) binary64"            = { special = 1.65, subnormal = 1.64, underflow = 1.59, huge = 1.29, tiny = 0.96 }
    "cos(binary32) binary32"             = { special = 3.1, subnormal = 0.834, tiny = 0.681 }
    "cos(binary64) binary64"             = { special = 5.68, subnormal = 5.33, huge = 54, tiny = 5.44 }
    "cosh(binary32) binary32"            = { special = 3.47, subnormal = 1.17, overflow = 3.15 }
    "cosh(binary64) binary64"            = { special = 2.62, subnormal = 1.92, overflow = 3.09, tiny = 2.26 }
    "exp(binary32) binary32"             = { special = 6.75, underflow = 5.43 }
    "exp(binary64) binary64"             = { special = 3.34, underflow = 7.67, overflow = 3.35 }
    "exp2(binary32) binary32"            = { special = 6.34, underflow = 5.77 }
    "exp2(binary64) binary64"            = { subnormal = 1.55, underflow = 3.84, tiny = 1.85 }
    "expm1(binary32) binary32"           = { special = 5.75, subnormal = 1.66, overflow = 0.911, huge = 1.3, tiny = 2.23 }
    "expm1(binary64) binary64"           = { special = 1.08, subnormal = 1.47, overflow = 0.607, huge = 0.825, tiny = 1.14 }
    "floor(binary32) binary32"           = { special = 4.31, subnormal = 2.09, underflow = 1.7, huge = 2.08, tiny = 1.74 }
    "floor(binary64) binary64"           = { special = 1.39, subnormal = 1.62, underflow = 1.04, huge = 1.11, tiny = 1.21 }
    "fmod(binary32, binary32) binary32"  = { huge = 10.5 }
    "fmod(binary64, binary64) binary64"  = { special = 6.25, tiny = 10 }
    "hypot(binary32, binary32) binary32" = { special = 7.26 }
    "hypot(binary64, binary64) binary64" = { subnormal = 15.9, huge = 11.9 }
    "log(binary32) binary32"             = { special = 6.71, subnormal = 3.78 }
    "log(binary64) binary64"             = { subnormal = 6.26 }
    "log10(binary32) binary32"           = { special = 8.41, subnormal = 9.71, overflow = 4.24 }
    "log10(binary64) binary64"           = { special = 3.98, subnormal = 10.8, overflow = 3.87 }
    "log1p(binary32) binary32"           = { special = 3.81, subnormal = 1.91, overflow = 1.82, huge = 5.47, tiny = 4.56 }
    "log1p(binary64) binary64"           = { special = 2.38, subnormal = 2.09, overflow = 2.04, huge = 7.03, tiny = 2 }
    "log2(binary32) binary32"            = { special = 6.6, subnormal = 4.14 }
    "log2(binary64) binary64"            = { subnormal = 5.13, overflow = 1.31 }
    "nearbyint(binary32) binary32"       = { special = 3.89, subnormal = 1.49, underflow = 4.87, huge = 2.06 }
    "nearbyint(binary64) binary64"       = { special = 0.954, subnormal = 0.728, underflow = 4.25, huge = 0.701 }
    "pow(binary32, binary32) binary32"   = { special = 14.4, subnormal = 11.3, underflow = 12.8, overflow = 7.88 }
    "pow(binary64, binary64) binary64"   = { special = 16.7, subnormal = 12, underflow = 17.4, huge = 3, tiny = 3.22 }
    "round(binary32) binary32"           = { special = 3.88, huge = 2.58 }
    "sin(binary32) binary32"             = { special = 3.85, subnormal = 1.42, tiny = 1.19 }
    "sin(binary64) binary64"             = { special = 5.55, subnormal = 6.05, huge = 54.9, tiny = 5.1 }
    "sinh(binary32) binary32"            = { special = 7.98, subnormal = 5.39, overflow = 9.54, tiny = 9.44 }
    "sinh(binary64) binary64"            = { special = 2.82, subnormal = 4.17, overflow = 8.24, tiny = 6.55 }
    "sqrt(binary32) binary32"            = { subnormal = 3.32 }
    "sqrt(binary64) binary64"            = { subnormal = 3.04 }
    "tan(binary32) binary32"             = { special = 3.89, subnormal = 2.58, tiny = 1.67 }
    "tan(binary64) binary64"             = { special = 6.25, subnormal = 7.86, huge = 57.5, tiny = 6.25 }
    "tanh(binary32) binary32"            = { special = 4.79, subnormal = 1.9, huge = 4.79, tiny = 8.23 }
    "tanh(binary64) binary64"            = { special = 1.65, subnormal = 2.12, huge = 4.93, tiny = 1.97 }
    "to_radians(binary32) binary32"      = { underflow = 0.279 }
    "trunc(binary32) binary32"           = { special = 3.72, huge = 2.4 }
  }
}
