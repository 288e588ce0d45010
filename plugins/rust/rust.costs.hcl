version = 1

costs "rust" {
  if_cost         = 0.306
  mispredict_cost = 9.01
  variable_cost   = 0
  call_cost       = 1.66
  window          = 181
  literal_cost = {
    "binary32" = 0.127
    "binary64" = 0.157
  }
  operators = {
    "*(binary32, binary32) binary32"             = 0.111
    "*(binary64, binary64) binary64"             = 0.0961
    "+(binary32, binary32) binary32"             = 0.111
    "+(binary64, binary64) binary64"             = 0.0961
    "-(binary32) binary32"                       = 0.0553
    "-(binary32, binary32) binary32"             = 0.111
    "-(binary64) binary64"                       = 0.048
    "-(binary64, binary64) binary64"             = 0.0961
    "/(binary32, binary32) binary32"             = 0.285
    "/(binary64, binary64) binary64"             = 0.895
    "acos(binary32) binary32"                    = 4.74
    "acos(binary64) binary64"                    = 8.07
    "acosh(binary32) binary32"                   = 2.87
    "acosh(binary64) binary64"                   = 4.27
    "asin(binary32) binary32"                    = 3.63
    "asin(binary64) binary64"                    = 8
    "asinh(binary32) binary32"                   = 25.4
    "asinh(binary64) binary64"                   = 26.4
    "atan(binary32) binary32"                    = 10
    "atan(binary64) binary64"                    = 13.4
    "atan2(binary32, binary32) binary32"         = 17.9
    "atan2(binary64, binary64) binary64"         = 20.5
    "atanh(binary32) binary32"                   = 8.87
    "atanh(binary64) binary64"                   = 8.81
    "cast(binary32) binary64"                    = 0.048
    "cast(binary64) binary32"                    = 0.0553
    "cbrt(binary32) binary32"                    = 3.41
    "cbrt(binary64) binary64"                    = 10.7
    "ceil(binary32) binary32"                    = 7.96
    "ceil(binary64) binary64"                    = 7.61
    "copysign(binary32, binary32) binary32"      = 0.262
    "copysign(binary64, binary64) binary64"      = 0.171
    "cos(binary32) binary32"                     = 10.2
    "cos(binary64) binary64"                     = 15.1
    "cosh(binary32) binary32"                    = 8.12
    "cosh(binary64) binary64"                    = 8.07
    "exp(binary32) binary32"                     = 2.21
    "exp(binary64) binary64"                     = 2.87
    "exp2(binary32) binary32"                    = 2.17
    "exp2(binary64) binary64"                    = 2.79
    "expm1(binary32) binary32"                   = 8.64
    "expm1(binary64) binary64"                   = 8.25
    "fabs(binary32) binary32"                    = 0.0553
    "fabs(binary64) binary64"                    = 0.048
    "floor(binary32) binary32"                   = 7.79
    "floor(binary64) binary64"                   = 7.7
    "fma(binary32, binary32, binary32) binary32" = 2.35
    "fma(binary64, binary64, binary64) binary64" = 2.23
    "fmax(binary32, binary32) binary32"          = 0.111
    "fmax(binary64, binary64) binary64"          = 0.0961
    "fmin(binary32, binary32) binary32"          = 0.111
    "fmin(binary64, binary64) binary64"          = 0.391
    "fmod(binary32, binary32) binary32"          = 7.81
    "fmod(binary64, binary64) binary64"          = 20.4
    "hypot(binary32, binary32) binary32"         = 2.39
    "hypot(binary64, binary64) binary64"         = 8.35
    "log(binary32) binary32"                     = 2.29
    "log(binary64) binary64"                     = 2.65
    "log10(binary32) binary32"                   = 3.35
    "log10(binary64) binary64"                   = 5.8
    "log1p(binary32) binary32"                   = 10.6
    "log1p(binary64) binary64"                   = 10.5
    "log2(binary32) binary32"                    = 2.34
    "log2(binary64) binary64"                    = 2.63
    "nearbyint(binary32) binary32"               = 10.2
    "nearbyint(binary64) binary64"               = 10.9
    "pow(binary32, binary32) binary32"           = 3.14
    "pow(binary64, binary64) binary64"           = 8.84
    "round(binary32) binary32"                   = 2.1
    "round(binary64) binary64"                   = 2.14
    "sin(binary32) binary32"                     = 9.93
    "sin(binary64) binary64"                     = 15.6
    "sinh(binary32) binary32"                    = 14.5
    "sinh(binary64) binary64"                    = 14.3
    "sqrt(binary32) binary32"                    = 1.19
    "sqrt(binary64) binary64"                    = 2.08
    "tan(binary32) binary32"                     = 14.2
    "tan(binary64) binary64"                     = 19.3
    "tanh(binary32) binary32"                    = 14.2
    "tanh(binary64) binary64"                    = 14.9
    "to_degrees(binary32) binary32"              = 0.0553
    "to_degrees(binary64) binary64"              = 0.048
    "to_radians(binary32) binary32"              = 0.0553
    "to_radians(binary64) binary64"              = 0.048
    "trunc(binary32) binary32"                   = 2.04
    "trunc(binary64) binary64"                   = 2.04
  }
  latencies = {
    "*(binary32, binary32) binary32"        = 1.09
    "*(binary64, binary64) binary64"        = 1.06
    "+(binary32, binary32) binary32"        = 0.524
    "+(binary64, binary64) binary64"        = 0.521
    "-(binary32) binary32"                  = 0.0553
    "-(binary32, binary32) binary32"        = 0.524
    "-(binary64) binary64"                  = 0.048
    "-(binary64, binary64) binary64"        = 0.521
    "/(binary32, binary32) binary32"        = 2.98
    "/(binary64, binary64) binary64"        = 4.01
    "cast(binary32) binary64"               = 0.521
    "cast(binary64) binary32"               = 0.524
    "copysign(binary32, binary32) binary32" = 1.35
    "copysign(binary64, binary64) binary64" = 1.36
    "fabs(binary32) binary32"               = 0.808
    "fabs(binary64) binary64"               = 0.825
    "fmax(binary32, binary32) binary32"     = 2.1
    "fmax(binary64, binary64) binary64"     = 2.18
    "fmin(binary32, binary32) binary32"     = 2.11
    "fmin(binary64, binary64) binary64"     = 2.12
    "sqrt(binary32) binary32"               = 4.46
    "sqrt(binary64) binary64"               = 5.6
    "to_degrees(binary32) binary32"         = 1.06
    "to_degrees(binary64) binary64"         = 1.04
    "to_radians(binary32) binary32"         = 1.05
    "to_radians(binary64) binary64"         = 1.08
  }
  issue_costs = {
    "/(binary32, binary32) binary32" = 0.111
    "/(binary64, binary64) binary64" = 0.0961
    "sqrt(binary32) binary32"        = 0.111
    "sqrt(binary64) binary64"        = 0.0961
  }
  case_costs = {
    "*(binary32, binary32) binary32"     = { special = 0.77 }
    "*(binary64, binary64) binary64"     = { special = 0.581 }
    "/(binary32, binary32) binary32"     = { special = 1.49, subnormal = 2.82, underflow = 2.9 }
    "/(binary64, binary64) binary64"     = { special = 1.87, subnormal = 2.37, underflow = 2.38 }
    "acos(binary32) binary32"            = { special = 7.99, subnormal = 1.8, tiny = 2.99 }
    "acos(binary64) binary64"            = { special = 2.82, subnormal = 0.925, overflow = 3.35, tiny = 1.25 }
    "acosh(binary32) binary32"           = { special = 1.22, subnormal = 0.246, overflow = 0.288 }
    "acosh(binary64) binary64"           = { special = 0.651, subnormal = 0.163, overflow = 0.167 }
    "asin(binary32) binary32"            = { special = 8.7, subnormal = 2.14, overflow = 5.11 }
    "asin(binary64) binary64"            = { special = 3.34, subnormal = 1.76, overflow = 3.58, tiny = 1.46 }
    "asinh(binary32) binary32"           = { special = 9.84 }
    "asinh(binary64) binary64"           = { special = 3.35 }
    "atan(binary32) binary32"            = { special = 5.98, subnormal = 1.83, huge = 6.67, tiny = 3.19 }
    "atan(binary64) binary64"            = { special = 7.36, subnormal = 7.28, huge = 7.36, tiny = 7.27 }
    "atan2(binary32, binary32) binary32" = { special = 12.1, underflow = 11.6, huge = 13.2, tiny = 7.14 }
    "atan2(binary64, binary64) binary64" = { huge = 10.5, tiny = 11.6 }
    "atanh(binary32) binary32"           = { special = 6.27, overflow = 1.83 }
    "atanh(binary64) binary64"           = { special = 2.1, overflow = 2.31, tiny = 2.29 }
    "cbrt(binary64) binary64"            = { special = 3.38 }
    "ceil(binary32) binary32"            = { subnormal = 1.83, underflow = 1.47, huge = 2.04, tiny = 1.15 }
    "ceil(binary64) binary64"            = { special = 1.65, subnormal = 1.52, underflow = 1.18, huge = 1.29, tiny = 0.909 }
    "cos(binary32) binary32"             = { special = 3.13, subnormal = 0.73, tiny = 0.755 }
    "cos(binary64) binary64"             = { special = 6.34, subnormal = 6.01, huge = 57.5, tiny = 6.02 }
    "cosh(binary32) binary32"            = { special = 5.8, subnormal = 1.88, overflow = 4 }
    "cosh(binary64) binary64"            = { special = 2.65, subnormal = 1.89, overflow = 3.19, tiny = 2.33 }
    "exp(binary32) binary32"             = { special = 6.81, underflow = 5.7 }
    "exp(binary64) binary64"             = { special = 3.93, underflow = 3.95, overflow = 3.77 }
    "exp2(binary32) binary32"            = { special = 6.72, underflow = 6.3 }
    "exp2(binary64) binary64"            = { subnormal = 1.6, tiny = 1.9 }
    "expm1(binary32) binary32"           = { special = 6.07, subnormal = 1.15, overflow = 0.682, huge = 1.17, tiny = 2.32 }
    "expm1(binary64) binary64"           = { special = 1.64, subnormal = 2.39, overflow = 1.14, huge = 1.4, tiny = 1.7 }
    "floor(binary32) binary32"           = { subnormal = 1.75, underflow = 1.32, huge = 1.79, tiny = 1.29 }
    "floor(binary64) binary64"           = { special = 1.43, subnormal = 1.45, underflow = 1.05, huge = 1.15, tiny = 1.26 }
    "fmod(binary32, binary32) binary32"  = { huge = 10.9 }
    "fmod(binary64, binary64) binary64"  = { special = 6.45, tiny = 10.2 }
    "hypot(binary32, binary32) binary32" = { special = 7.5 }
    "hypot(binary64, binary64) binary64" = { subnormal = 12.9, huge = 12.3 }
    "log(binary32) binary32"             = { special = 6.79, subnormal = 3.76 }
    "log(binary64) binary64"             = { subnormal = 5.68 }
    "log10(binary32) binary32"           = { special = 8.97, subnormal = 9.49, overflow = 4.31 }
    "log10(binary64) binary64"           = { special = 4.14, subnormal = 11.3, overflow = 4.17 }
    "log1p(binary32) binary32"           = { special = 3.9, subnormal = 1.88, overflow = 1.97, huge = 6.17, tiny = 5.88 }
    "log1p(binary64) binary64"           = { special = 3, subnormal = 2.16, overflow = 2.44, huge = 7.44, tiny = 2.33 }
    "log2(binary32) binary32"            = { special = 6.89, subnormal = 3.78 }
    "log2(binary64) binary64"            = { subnormal = 5.85, overflow = 1.59 }
    "nearbyint(binary32) binary32"       = { special = 5.57, subnormal = 1.08, underflow = 4.55, huge = 1.73 }
    "nearbyint(binary64) binary64"       = { special = 1.91, subnormal = 1.69, underflow = 6.15, huge = 1.69 }
    "pow(binary32, binary32) binary32"   = { special = 15.5, subnormal = 12, underflow = 13.5, overflow = 8.41 }
    "pow(binary64, binary64) binary64"   = { special = 17.4, subnormal = 13.2, underflow = 13.1, huge = 3.53, tiny = 3.84 }
    "round(binary32) binary32"           = { special = 4.13, huge = 2.83 }
    "sin(binary32) binary32"             = { special = 3.38, subnormal = 0.859, tiny = 0.723 }
    "sin(binary64) binary64"             = { special = 6.67, subnormal = 6.92, huge = 56.8, tiny = 6.28 }
    "sinh(binary32) binary32"            = { special = 7.43, subnormal = 5.55, overflow = 9.06, tiny = 8.82 }
    "sinh(binary64) binary64"            = { special = 2.98, subnormal = 3.8, overflow = 8.87, tiny = 7.01 }
    "sqrt(binary32) binary32"            = { subnormal = 3.37 }
    "sqrt(binary64) binary64"            = { subnormal = 3.2 }
    "tan(binary32) binary32"             = { special = 3.9, subnormal = 2.08, tiny = 1.84 }
    "tan(binary64) binary64"             = { special = 6.36, subnormal = 7.55, huge = 59.5, tiny = 6.42 }
    "tanh(binary32) binary32"            = { special = 6.06, subnormal = 1.29, huge = 4.29, tiny = 8.57 }
    "tanh(binary64) binary64"            = { special = 1.69, subnormal = 1.68, huge = 5.8, tiny = 1.92 }
    "to_radians(binary32) binary32"      = { underflow = 1.25 }
    "trunc(binary32) binary32"           = { special = 3.97, huge = 2.55 }
  }
}
