version = 1

costs "go" {
  if_cost         = 0.343
  mispredict_cost = 11.7
  variable_cost   = 0
  call_cost       = 1.37
  window          = 86
  literal_cost = {
    "binary32" = 0.101
    "binary64" = 0.0842
  }
  operators = {
    "*(binary32, binary32) binary32"             = 0.404
    "*(binary64, binary64) binary64"             = 0.172
    "+(binary32, binary32) binary32"             = 0.404
    "+(binary64, binary64) binary64"             = 0.172
    "-(binary32) binary32"                       = 0.202
    "-(binary32, binary32) binary32"             = 0.404
    "-(binary64) binary64"                       = 0.0858
    "-(binary64, binary64) binary64"             = 0.172
    "/(binary32, binary32) binary32"             = 0.665
    "/(binary64, binary64) binary64"             = 1.1
    "acos(binary32) binary32"                    = 11.1
    "acos(binary64) binary64"                    = 11.8
    "acosh(binary32) binary32"                   = 15.3
    "acosh(binary64) binary64"                   = 14
    "asin(binary32) binary32"                    = 10.9
    "asin(binary64) binary64"                    = 11.5
    "asinh(binary32) binary32"                   = 23.2
    "asinh(binary64) binary64"                   = 21.3
    "atan(binary32) binary32"                    = 13.7
    "atan(binary64) binary64"                    = 13
    "atan2(binary32, binary32) binary32"         = 19.8
    "atan2(binary64, binary64) binary64"         = 21.7
    "atanh(binary32) binary32"                   = 17.4
    "atanh(binary64) binary64"                   = 16.7
    "cast(binary32) binary64"                    = 0.0858
    "cast(binary64) binary32"                    = 0.202
    "cbrt(binary32) binary32"                    = 9.13
    "cbrt(binary64) binary64"                    = 8.79
    "ceil(binary32) binary32"                    = 0.412
    "ceil(binary64) binary64"                    = 0.0858
    "copysign(binary32, binary32) binary32"      = 0.674
    "copysign(binary64, binary64) binary64"      = 0.5
    "cos(binary32) binary32"                     = 13.3
    "cos(binary64) binary64"                     = 12.8
    "cosh(binary32) binary32"                    = 7.48
    "cosh(binary64) binary64"                    = 6.79
    "erf(binary32) binary32"                     = 16.1
    "erf(binary64) binary64"                     = 16.1
    "erfc(binary32) binary32"                    = 18.7
    "erfc(binary64) binary64"                    = 19.4
    "erfinv(binary64) binary64"                  = 9.34
    "exp(binary32) binary32"                     = 5.77
    "exp(binary64) binary64"                     = 5.8
    "exp2(binary32) binary32"                    = 12.4
    "exp2(binary64) binary64"                    = 12.8
    "expm1(binary32) binary32"                   = 13.7
    "expm1(binary64) binary64"                   = 12.8
    "fabs(binary32) binary32"                    = 0.391
    "fabs(binary64) binary64"                    = 0.172
    "fdim(binary32, binary32) binary32"          = 6.42
    "fdim(binary64, binary64) binary64"          = 5.68
    "floor(binary32) binary32"                   = 0.421
    "floor(binary64) binary64"                   = 0.0858
    "fma(binary64, binary64, binary64) binary64" = 0.172
    "fmax(binary32, binary32) binary32"          = 2.17
    "fmax(binary64, binary64) binary64"          = 2.55
    "fmin(binary32, binary32) binary32"          = 2.26
    "fmin(binary64, binary64) binary64"          = 2.35
    "fmod(binary32, binary32) binary32"          = 46
    "fmod(binary64, binary64) binary64"          = 45.4
    "hypot(binary32, binary32) binary32"         = 2.79
    "hypot(binary64, binary64) binary64"         = 2.95
    "j0(binary64) binary64"                      = 26.5
    "j1(binary64) binary64"                      = 35
    "lgamma(binary32) binary32"                  = 53.5
    "lgamma(binary64) binary64"                  = 49.5
    "log(binary32) binary32"                     = 7.11
    "log(binary64) binary64"                     = 6.55
    "log10(binary32) binary32"                   = 7.61
    "log10(binary64) binary64"                   = 6.96
    "log1p(binary32) binary32"                   = 13.6
    "log1p(binary64) binary64"                   = 13.7
    "log2(binary32) binary32"                    = 9.8
    "log2(binary64) binary64"                    = 9.34
    "nearbyint(binary32) binary32"               = 0.41
    "nearbyint(binary64) binary64"               = 0.0858
    "pow(binary32, binary32) binary32"           = 43.7
    "pow(binary64, binary64) binary64"           = 40.7
    "remainder(binary32, binary32) binary32"     = 55.2
    "remainder(binary64, binary64) binary64"     = 53
    "round(binary32) binary32"                   = 5.22
    "round(binary64) binary64"                   = 5.86
    "sin(binary32) binary32"                     = 16.1
    "sin(binary64) binary64"                     = 15.6
    "sincos.cos(binary64) binary64"              = 16.8
    "sincos.sin(binary64) binary64"              = 17.7
    "sinh(binary32) binary32"                    = 11
    "sinh(binary64) binary64"                    = 11.5
    "sqrt(binary32) binary32"                    = 1.33
    "sqrt(binary64) binary64"                    = 2
    "tan(binary32) binary32"                     = 18.5
    "tan(binary64) binary64"                     = 13.4
    "tanh(binary32) binary32"                    = 14
    "tanh(binary64) binary64"                    = 12.7
    "tgamma(binary32) binary32"                  = 16.5
    "tgamma(binary64) binary64"                  = 14.9
    "trunc(binary32) binary32"                   = 0.409
    "trunc(binary64) binary64"                   = 0.0858
    "y0(binary64) binary64"                      = 30.7
    "y1(binary64) binary64"                      = 30.7
  }
  latencies = {
    "*(binary32, binary32) binary32"             = 1.14
    "*(binary64, binary64) binary64"             = 1.08
    "+(binary32, binary32) binary32"             = 0.537
    "+(binary64, binary64) binary64"             = 0.516
    "-(binary32) binary32"                       = 0.855
    "-(binary32, binary32) binary32"             = 0.537
    "-(binary64) binary64"                       = 0.817
    "-(binary64, binary64) binary64"             = 0.516
    "/(binary32, binary32) binary32"             = 3.03
    "/(binary64, binary64) binary64"             = 3.9
    "cast(binary32) binary64"                    = 0.516
    "cast(binary64) binary32"                    = 0.537
    "ceil(binary32) binary32"                    = 2.7
    "ceil(binary64) binary64"                    = 1.03
    "copysign(binary32, binary32) binary32"      = 5.22
    "copysign(binary64, binary64) binary64"      = 3.68
    "fabs(binary32) binary32"                    = 4.81
    "fabs(binary64) binary64"                    = 3.19
    "floor(binary32) binary32"                   = 2.73
    "floor(binary64) binary64"                   = 1.1
    "fma(binary64, binary64, binary64) binary64" = 1.32
    "fmax(binary32, binary32) binary32"          = 8.52
    "fmin(binary32, binary32) binary32"          = 8.45
    "hypot(binary32, binary32) binary32"         = 19.8
    "nearbyint(binary32) binary32"               = 2.58
    "nearbyint(binary64) binary64"               = 1.15
    "sqrt(binary32) binary32"                    = 4.09
    "sqrt(binary64) binary64"                    = 5.58
    "trunc(binary32) binary32"                   = 2.78
    "trunc(binary64) binary64"                   = 1.07
  }
  issue_costs = {
    "/(binary32, binary32) binary32" = 0.404
    "/(binary64, binary64) binary64" = 0.172
    "sqrt(binary64) binary64"        = 0.172
  }
  case_costs = {
    "*(binary32, binary32) binary32"         = { underflow = 1.78 }
    "*(binary64, binary64) binary64"         = { special = 0.819, underflow = 1.25 }
    "/(binary32, binary32) binary32"         = { special = 1.72, subnormal = 2.82, underflow = 2.89 }
    "/(binary64, binary64) binary64"         = { special = 2.17, subnormal = 2.7, underflow = 2.68 }
    "acos(binary32) binary32"                = { special = 4.92, subnormal = 6.37, overflow = 4.34 }
    "acos(binary64) binary64"                = { special = 2.27, subnormal = 25.9, overflow = 2.51, tiny = 25.2 }
    "acosh(binary32) binary32"               = { special = 1.35, subnormal = 0.404, overflow = 0.404, huge = 8.93 }
    "acosh(binary64) binary64"               = { special = 0.172, subnormal = 0.172, overflow = 0.172, huge = 6.06 }
    "asin(binary32) binary32"                = { special = 4.77, subnormal = 7.77, overflow = 4.32 }
    "asin(binary64) binary64"                = { special = 2.05, overflow = 2.17, tiny = 23.9 }
    "asinh(binary32) binary32"               = { special = 4.75, subnormal = 1.17, huge = 14.1, tiny = 8.44 }
    "asinh(binary64) binary64"               = { special = 1.67, subnormal = 1.98, huge = 11, tiny = 6.46 }
    "atan(binary32) binary32"                = { special = 7.83, subnormal = 4.95, huge = 9.03, tiny = 8.08 }
    "atan(binary64) binary64"                = { special = 2.42, subnormal = 8.32, huge = 16.3 }
    "atan2(binary32, binary32) binary32"     = { special = 9.01, subnormal = 8.63, underflow = 1.23, huge = 14.2, tiny = 7.33 }
    "atan2(binary64, binary64) binary64"     = { special = 10.6, subnormal = 41.5, underflow = 11.1, huge = 28.2 }
    "atanh(binary32) binary32"               = { special = 3.17, subnormal = 1.2, overflow = 3.97, tiny = 7.36 }
    "atanh(binary64) binary64"               = { special = 0.186, subnormal = 0.507, overflow = 0.172, tiny = 5.08 }
    "cbrt(binary32) binary32"                = { special = 0.896, subnormal = 6.81 }
    "cbrt(binary64) binary64"                = { special = 1.16, subnormal = 27.6 }
    "cos(binary32) binary32"                 = { special = 8.19, subnormal = 6.01, huge = 24.4, tiny = 6.13 }
    "cos(binary64) binary64"                 = { special = 3.84, huge = 24.2 }
    "cosh(binary32) binary32"                = { overflow = 0.404 }
    "cosh(binary64) binary64"                = { subnormal = 10.3, overflow = 1.79 }
    "erf(binary32) binary32"                 = { special = 4.38, subnormal = 1.94, huge = 5.44, tiny = 7.56 }
    "erf(binary64) binary64"                 = { special = 1.91, subnormal = 8.96, huge = 6.66, tiny = 7.35 }
    "erfc(binary32) binary32"                = { special = 2.49, subnormal = 0.404, underflow = 0.404, huge = 0.404, tiny = 9.43 }
    "erfc(binary64) binary64"                = { special = 2.2, subnormal = 2.65, underflow = 2.14, huge = 2.25, tiny = 7.52 }
    "erfinv(binary64) binary64"              = { special = 3.28, subnormal = 6.4, overflow = 1.8 }
    "exp(binary32) binary32"                 = { special = 8.7, underflow = 4.24, overflow = 0.544 }
    "exp(binary64) binary64"                 = { special = 3.86, overflow = 1.04 }
    "exp2(binary32) binary32"                = { special = 7.69, underflow = 0.404, overflow = 0.404 }
    "exp2(binary64) binary64"                = { special = 6.65, subnormal = 21.5, underflow = 1.83, overflow = 1.84, tiny = 26.2 }
    "expm1(binary32) binary32"               = { special = 1.62, subnormal = 0.857, overflow = 0.404, huge = 0.404, tiny = 9.4 }
    "expm1(binary64) binary64"               = { special = 0.932, subnormal = 1.02, overflow = 0.541, huge = 0.373, tiny = 5.76 }
    "fdim(binary32, binary32) binary32"      = { subnormal = 0.871, underflow = 0.404, huge = 0.404, tiny = 0.404 }
    "fdim(binary64, binary64) binary64"      = { subnormal = 2.76, underflow = 1.8, huge = 1.79, tiny = 1.78 }
    "fmax(binary32, binary32) binary32"      = { special = 6.15 }
    "fmax(binary64, binary64) binary64"      = { special = 5.01 }
    "fmin(binary32, binary32) binary32"      = { special = 4.33 }
    "fmin(binary64, binary64) binary64"      = { special = 4.43 }
    "fmod(binary32, binary32) binary32"      = { special = 13.1, subnormal = 365, huge = 306, tiny = 157 }
    "fmod(binary64, binary64) binary64"      = { special = 14.1, subnormal = 4430, huge = 2270, tiny = 998 }
    "hypot(binary32, binary32) binary32"     = { special = 8.15 }
    "hypot(binary64, binary64) binary64"     = { special = 9.37, subnormal = 11.7, huge = 11.1, tiny = 8.07 }
    "j0(binary64) binary64"                  = { special = 0.172, subnormal = 0.172, huge = 43.8, tiny = 0.173 }
    "j1(binary64) binary64"                  = { special = 4.89, subnormal = 10.9, huge = 52, tiny = 10.3 }
    "lgamma(binary32) binary32"              = { special = 6.53, subnormal = 10.9, overflow = 4.24, huge = 29.1, tiny = 26.4 }
    "lgamma(binary64) binary64"              = { special = 0.172, subnormal = 6.7, overflow = 0.172, huge = 15.7, tiny = 10.1 }
    "log(binary32) binary32"                 = { subnormal = 4.46, overflow = 0.404 }
    "log(binary64) binary64"                 = { special = 1.66, subnormal = 3.91, overflow = 0.989 }
    "log10(binary32) binary32"               = { subnormal = 5.16, overflow = 0.404 }
    "log10(binary64) binary64"               = { special = 2.14, subnormal = 4.26, overflow = 1.21 }
    "log1p(binary32) binary32"               = { special = 2.93, subnormal = 1.4, overflow = 0.404, huge = 9.08, tiny = 6.5 }
    "log1p(binary64) binary64"               = { special = 1.86, subnormal = 1.74, overflow = 1.03, huge = 8.99, tiny = 2.19 }
    "log2(binary32) binary32"                = { special = 7.31, overflow = 1.07 }
    "log2(binary64) binary64"                = { special = 3.43, subnormal = 22.7, overflow = 2.87 }
    "pow(binary32, binary32) binary32"       = { special = 21.3, subnormal = 28.2, overflow = 26.5 }
    "pow(binary64, binary64) binary64"       = { special = 17.3, underflow = 6, overflow = 13.1 }
    "remainder(binary32, binary32) binary32" = { special = 14.3, subnormal = 372, huge = 317, tiny = 159 }
    "remainder(binary64, binary64) binary64" = { special = 11.2, subnormal = 3640, huge = 2230, tiny = 989 }
    "round(binary32) binary32"               = { special = 2.29, subnormal = 0.404, underflow = 0.404, huge = 3.49 }
    "round(binary64) binary64"               = { special = 2.59, subnormal = 2.65, underflow = 2.62, huge = 2.63 }
    "sin(binary32) binary32"                 = { special = 1.97, subnormal = 5.78, huge = 26.4, tiny = 8.37 }
    "sin(binary64) binary64"                 = { special = 1.1, huge = 25.2 }
    "sincos.cos(binary64) binary64"          = { special = 1.29, subnormal = 10, huge = 26.5 }
    "sincos.sin(binary64) binary64"          = { special = 2.41, subnormal = 10, huge = 27.2 }
    "sinh(binary32) binary32"                = { special = 3.86, subnormal = 2.8, overflow = 3.5, tiny = 4.79 }
    "sinh(binary64) binary64"                = { special = 3.02, subnormal = 3.96, overflow = 7.46 }
    "sqrt(binary32) binary32"                = { subnormal = 3.63 }
    "sqrt(binary64) binary64"                = { subnormal = 3 }
    "tan(binary32) binary32"                 = { special = 6.21, subnormal = 7.23, huge = 27.5, tiny = 13.4 }
    "tan(binary64) binary64"                 = { special = 2.34, subnormal = 6.74, huge = 20.8 }
    "tanh(binary32) binary32"                = { special = 7.48, subnormal = 2.96, huge = 5.55, tiny = 3.59 }
    "tanh(binary64) binary64"                = { special = 1.45, subnormal = 3.45, huge = 5.68, tiny = 8.89 }
    "tgamma(binary32) binary32"              = { special = 6.32, subnormal = 2.61, underflow = 29.9, overflow = 5.04, tiny = 9.49 }
    "tgamma(binary64) binary64"              = { special = 1.56, subnormal = 6.51, underflow = 19.2, overflow = 6.91, tiny = 7.91 }
    "y0(binary64) binary64"                  = { special = 1.01, subnormal = 4.21, overflow = 0.255, huge = 40.7, tiny = 7.51 }
    "y1(binary64) binary64"                  = { special = 1.29, subnormal = 5.59, overflow = 0.503, huge = 42.3, tiny = 1.86 }
  }
}
