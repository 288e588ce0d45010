version = 1

costs "c" {
  if_cost         = 0.572
  mispredict_cost = 8.76
  variable_cost   = 0
  call_cost       = 1.55
  window          = 154
  literal_cost = {
    "binary32" = 0.0322
    "binary64" = 0.0261
    "binary80" = 0.884
  }
  operators = {
    "*(binary32, binary32) binary32"             = 0.129
    "*(binary64, binary64) binary64"             = 0.104
    "*(binary80, binary80) binary80"             = 0.512
    "+(binary32, binary32) binary32"             = 0.129
    "+(binary64, binary64) binary64"             = 0.104
    "+(binary80, binary80) binary80"             = 0.512
    "-(binary32) binary32"                       = 0.0644
    "-(binary32, binary32) binary32"             = 0.129
    "-(binary64) binary64"                       = 0.0521
    "-(binary64, binary64) binary64"             = 0.104
    "-(binary80) binary80"                       = 0.256
    "-(binary80, binary80) binary80"             = 0.512
    "/(binary32, binary32) binary32"             = 0.76
    "/(binary64, binary64) binary64"             = 1.26
    "/(binary80, binary80) binary80"             = 1.26
    "acos(binary32) binary32"                    = 4.13
    "acos(binary64) binary64"                    = 9.98
    "acos(binary80) binary80"                    = 58.5
    "acosh(binary32) binary32"                   = 7.2
    "acosh(binary64) binary64"                   = 9.35
    "acosh(binary80) binary80"                   = 78.8
    "asin(binary32) binary32"                    = 4.63
    "asin(binary64) binary64"                    = 11.9
    "asin(binary80) binary80"                    = 33.3
    "asinh(binary32) binary32"                   = 13.9
    "asinh(binary64) binary64"                   = 15.4
    "asinh(binary80) binary80"                   = 102
    "atan(binary32) binary32"                    = 10.9
    "atan(binary64) binary64"                    = 15.3
    "atan(binary80) binary80"                    = 58
    "atan2(binary32, binary32) binary32"         = 19.3
    "atan2(binary64, binary64) binary64"         = 23.6
    "atan2(binary80, binary80) binary80"         = 61.2
    "atanh(binary32) binary32"                   = 13.2
    "atanh(binary64) binary64"                   = 13.2
    "atanh(binary80) binary80"                   = 96.9
    "cast(binary32) binary64"                    = 0.0521
    "cast(binary32) binary80"                    = 0.256
    "cast(binary64) binary32"                    = 0.129
    "cast(binary64) binary80"                    = 0.256
    "cast(binary80) binary32"                    = 0.256
    "cast(binary80) binary64"                    = 0.256
    "cbrt(binary32) binary32"                    = 14.1
    "cbrt(binary64) binary64"                    = 13.5
    "cbrt(binary80) binary80"                    = 79.1
    "ceil(binary32) binary32"                    = 0.21
    "ceil(binary64) binary64"                    = 0.257
    "ceil(binary80) binary80"                    = 115
    "copysign(binary32, binary32) binary32"      = 0.157
    "copysign(binary64, binary64) binary64"      = 0.191
    "copysign(binary80, binary80) binary80"      = 6.42
    "cos(binary32) binary32"                     = 9.9
    "cos(binary64) binary64"                     = 16.6
    "cos(binary80) binary80"                     = 144
    "cosh(binary32) binary32"                    = 9.72
    "cosh(binary64) binary64"                    = 8.82
    "cosh(binary80) binary80"                    = 79.2
    "erf(binary32) binary32"                     = 11.4
    "erf(binary64) binary64"                     = 11.6
    "erf(binary80) binary80"                     = 56.5
    "erfc(binary32) binary32"                    = 15.1
    "erfc(binary64) binary64"                    = 16.6
    "erfc(binary80) binary80"                    = 74.2
    "exp(binary32) binary32"                     = 2.9
    "exp(binary64) binary64"                     = 5.33
    "exp(binary80) binary80"                     = 60.2
    "exp2(binary32) binary32"                    = 3.11
    "exp2(binary64) binary64"                    = 4.13
    "exp2(binary80) binary80"                    = 58
    "expm1(binary32) binary32"                   = 10.2
    "expm1(binary64) binary64"                   = 8.13
    "expm1(binary80) binary80"                   = 28.9
    "exponent(binary32) binary32"                = 0.258
    "exponent(binary64) binary64"                = 0.208
    "fabs(binary32) binary32"                    = 0.129
    "fabs(binary64) binary64"                    = 0.104
    "fabs(binary80) binary80"                    = 0.256
    "fdim(binary32, binary32) binary32"          = 5.56
    "fdim(binary64, binary64) binary64"          = 6.36
    "fdim(binary80, binary80) binary80"          = 17.6
    "floor(binary32) binary32"                   = 0.299
    "floor(binary64) binary64"                   = 0.247
    "floor(binary80) binary80"                   = 134
    "fma(binary32, binary32, binary32) binary32" = 0.129
    "fma(binary64, binary64, binary64) binary64" = 0.104
    "fmax(binary32, binary32) binary32"          = 0.161
    "fmax(binary64, binary64) binary64"          = 0.254
    "fmax(binary80, binary80) binary80"          = 12.2
    "fmin(binary32, binary32) binary32"          = 0.143
    "fmin(binary64, binary64) binary64"          = 0.217
    "fmin(binary80, binary80) binary80"          = 11.4
    "fmod(binary32, binary32) binary32"          = 23.9
    "fmod(binary64, binary64) binary64"          = 21.8
    "fmod(binary80, binary80) binary80"          = 21.8
    "hypot(binary32, binary32) binary32"         = 2.57
    "hypot(binary64, binary64) binary64"         = 9.88
    "hypot(binary80, binary80) binary80"         = 39.3
    "j0(binary64) binary64"                      = 36.3
    "j1(binary64) binary64"                      = 29.7
    "lgamma(binary32) binary32"                  = 32
    "lgamma(binary64) binary64"                  = 37.6
    "lgamma(binary80) binary80"                  = 244
    "log(binary32) binary32"                     = 3.42
    "log(binary64) binary64"                     = 4.59
    "log(binary80) binary80"                     = 35.8
    "log10(binary32) binary32"                   = 6.04
    "log10(binary64) binary64"                   = 7.29
    "log10(binary80) binary80"                   = 37.3
    "log1p(binary32) binary32"                   = 12.7
    "log1p(binary64) binary64"                   = 11.6
    "log1p(binary80) binary80"                   = 56
    "log2(binary32) binary32"                    = 2.94
    "log2(binary64) binary64"                    = 3.27
    "log2(binary80) binary80"                    = 38.5
    "nearbyint(binary32) binary32"               = 0.18
    "nearbyint(binary64) binary64"               = 0.194
    "nearbyint(binary80) binary80"               = 82.2
    "negate_odd(binary32, binary32) binary32"    = 0.26
    "negate_odd(binary64, binary64) binary64"    = 0.26
    "pow(binary32, binary32) binary32"           = 2.69
    "pow(binary64, binary64) binary64"           = 10.4
    "pow(binary80, binary80) binary80"           = 604
    "pow2(binary32) binary32"                    = 0.194
    "pow2(binary64) binary64"                    = 0.156
    "remainder(binary32, binary32) binary32"     = 25.8
    "remainder(binary64, binary64) binary64"     = 11.8
    "remainder(binary80, binary80) binary80"     = 21.1
    "round(binary32) binary32"                   = 0.291
    "round(binary64) binary64"                   = 0.282
    "round(binary80) binary80"                   = 25.1
    "significand(binary32) binary32"             = 0.323
    "significand(binary64) binary64"             = 0.26
    "sin(binary32) binary32"                     = 10.6
    "sin(binary64) binary64"                     = 16.7
    "sin(binary80) binary80"                     = 145
    "sincos.cos(binary32) binary32"              = 13.9
    "sincos.cos(binary64) binary64"              = 22.6
    "sincos.sin(binary32) binary32"              = 13.9
    "sincos.sin(binary64) binary64"              = 22.6
    "sinh(binary32) binary32"                    = 16.5
    "sinh(binary64) binary64"                    = 17.5
    "sinh(binary80) binary80"                    = 85.5
    "sqrt(binary32) binary32"                    = 1.54
    "sqrt(binary64) binary64"                    = 2.76
    "sqrt(binary80) binary80"                    = 3.42
    "tan(binary32) binary32"                     = 15.3
    "tan(binary64) binary64"                     = 22.6
    "tan(binary80) binary80"                     = 139
    "tanh(binary32) binary32"                    = 16.1
    "tanh(binary64) binary64"                    = 16.4
    "tanh(binary80) binary80"                    = 53.5
    "tgamma(binary32) binary32"                  = 41.6
    "tgamma(binary64) binary64"                  = 58.8
    "tgamma(binary80) binary80"                  = 350
    "trunc(binary32) binary32"                   = 0.237
    "trunc(binary64) binary64"                   = 0.175
    "trunc(binary80) binary80"                   = 110
    "y0(binary64) binary64"                      = 44.9
    "y1(binary64) binary64"                      = 36.8
  }
  latencies = {
    "*(binary32, binary32) binary32"             = 0.93
    "*(binary64, binary64) binary64"             = 0.891
    "*(binary80, binary80) binary80"             = 2.34
    "+(binary32, binary32) binary32"             = 0.93
    "+(binary64, binary64) binary64"             = 0.891
    "+(binary80, binary80) binary80"             = 2.34
    "-(binary32) binary32"                       = 0.0685
    "-(binary32, binary32) binary32"             = 0.93
    "-(binary64) binary64"                       = 0.074
    "-(binary64, binary64) binary64"             = 0.891
    "-(binary80) binary80"                       = 0.267
    "-(binary80, binary80) binary80"             = 2.34
    "/(binary32, binary32) binary32"             = 3.28
    "/(binary64, binary64) binary64"             = 4.27
    "/(binary80, binary80) binary80"             = 5.31
    "cast(binary32) binary64"                    = 0.891
    "cast(binary32) binary80"                    = 2.34
    "cast(binary64) binary32"                    = 0.93
    "cast(binary64) binary80"                    = 2.34
    "cast(binary80) binary32"                    = 0.93
    "cast(binary80) binary64"                    = 0.891
    "ceil(binary32) binary32"                    = 0.93
    "ceil(binary64) binary64"                    = 0.891
    "copysign(binary32, binary32) binary32"      = 0.589
    "copysign(binary64, binary64) binary64"      = 0.604
    "exponent(binary32) binary32"                = 4.09
    "exponent(binary64) binary64"                = 3.79
    "fabs(binary32) binary32"                    = 0.244
    "fabs(binary64) binary64"                    = 0.293
    "fabs(binary80) binary80"                    = 0.323
    "floor(binary32) binary32"                   = 0.93
    "floor(binary64) binary64"                   = 0.891
    "fma(binary32, binary32, binary32) binary32" = 1.21
    "fma(binary64, binary64, binary64) binary64" = 1.25
    "fmax(binary32, binary32) binary32"          = 0.734
    "fmax(binary64, binary64) binary64"          = 0.651
    "fmin(binary32, binary32) binary32"          = 0.93
    "fmin(binary64, binary64) binary64"          = 0.667
    "nearbyint(binary32) binary32"               = 0.93
    "nearbyint(binary64) binary64"               = 0.891
    "negate_odd(binary32, binary32) binary32"    = 2.85
    "negate_odd(binary64, binary64) binary64"    = 2.74
    "pow2(binary32) binary32"                    = 2.53
    "pow2(binary64) binary64"                    = 2.48
    "round(binary32) binary32"                   = 2.51
    "round(binary64) binary64"                   = 2.53
    "significand(binary32) binary32"             = 3.15
    "significand(binary64) binary64"             = 3.22
    "sqrt(binary32) binary32"                    = 4.48
    "sqrt(binary64) binary64"                    = 6.12
    "sqrt(binary80) binary80"                    = 7.72
    "trunc(binary32) binary32"                   = 0.93
    "trunc(binary64) binary64"                   = 0.891
  }
  issue_costs = {
    "/(binary32, binary32) binary32" = 0.129
    "/(binary64, binary64) binary64" = 0.104
    "sqrt(binary32) binary32"        = 0.129
    "sqrt(binary64) binary64"        = 0.104
    "sqrt(binary80) binary80"        = 0.512
  }
  case_costs = {
    "*(binary32, binary32) binary32"         = { special = 0.688, underflow = 1.47 }
    "*(binary64, binary64) binary64"         = { special = 0.586, underflow = 1.01 }
    "/(binary32, binary32) binary32"         = { special = 1.76, subnormal = 3.16, underflow = 3.16 }
    "/(binary64, binary64) binary64"         = { special = 2.46, subnormal = 2.79, underflow = 2.82 }
    "acos(binary32) binary32"                = { special = 6.77, subnormal = 2.01, overflow = 6.13, tiny = 2.69 }
    "acos(binary64) binary64"                = { special = 6.74, subnormal = 3.02, tiny = 3.23 }
    "acosh(binary32) binary32"               = { subnormal = 5.05, overflow = 5.01 }
    "acosh(binary64) binary64"               = { special = 4.14, subnormal = 3.96, overflow = 4.06, huge = 5.44 }
    "asin(binary32) binary32"                = { special = 9.58, overflow = 8.38 }
    "asin(binary64) binary64"                = { special = 8.8, subnormal = 4.89, tiny = 5.04 }
    "asinh(binary32) binary32"               = { special = 5.13, subnormal = 5.46, huge = 5.63, tiny = 3.14 }
    "asinh(binary64) binary64"               = { special = 3.62, subnormal = 4.59, huge = 5.67, tiny = 2.8 }
    "atan(binary32) binary32"                = { special = 6.82, subnormal = 5.91, huge = 7.15, tiny = 5.46 }
    "atan(binary64) binary64"                = { special = 7.96, subnormal = 10.1, huge = 7.62, tiny = 7.54 }
    "atan2(binary32, binary32) binary32"     = { special = 10.2, subnormal = 14.1, underflow = 14.1, huge = 13.2, tiny = 9.16 }
    "atan2(binary64, binary64) binary64"     = { special = 16.5, subnormal = 16.2, huge = 12.7, tiny = 12.5 }
    "atanh(binary32) binary32"               = { special = 6.94, subnormal = 7.44, overflow = 5.02, tiny = 5.18 }
    "atanh(binary64) binary64"               = { special = 4.22, subnormal = 3.17, overflow = 3.81, tiny = 2.97 }
    "cbrt(binary32) binary32"                = { special = 7.81, subnormal = 23.3 }
    "cbrt(binary64) binary64"                = { special = 5.67, subnormal = 22.1 }
    "cos(binary32) binary32"                 = { special = 5.34, subnormal = 1.97, tiny = 1.99 }
    "cos(binary64) binary64"                 = { special = 7.46, subnormal = 6.88, huge = 71.7, tiny = 7.05 }
    "cosh(binary32) binary32"                = { special = 6.43, subnormal = 3.61, overflow = 7.16 }
    "cosh(binary64) binary64"                = { special = 4.93, subnormal = 3.86, overflow = 5.63, tiny = 4.19 }
    "erf(binary32) binary32"                 = { special = 5.91, subnormal = 4.28, huge = 7.2, tiny = 4.69 }
    "erf(binary64) binary64"                 = { special = 3.99, subnormal = 3.72, huge = 7.09, tiny = 3.25 }
    "erfc(binary32) binary32"                = { special = 5.58, subnormal = 3.26, underflow = 5.79, huge = 4.15, tiny = 4.1 }
    "erfc(binary64) binary64"                = { special = 4.27, subnormal = 3.68, underflow = 5.99, huge = 4.65, tiny = 3.92 }
    "exp(binary32) binary32"                 = { special = 7.04, underflow = 6.96, overflow = 4.62 }
    "exp(binary64) binary64"                 = { special = 7.42, underflow = 10.1, overflow = 7.52 }
    "exp2(binary32) binary32"                = { special = 7.28, underflow = 7.97, overflow = 5.18 }
    "exp2(binary64) binary64"                = { underflow = 5.77 }
    "expm1(binary32) binary32"               = { special = 7.14, subnormal = 6.38, overflow = 3.2, huge = 4.09, tiny = 4.47 }
    "expm1(binary64) binary64"               = { special = 3.37, subnormal = 2.63, overflow = 2.55, huge = 3.04, tiny = 3.04 }
    "fdim(binary32, binary32) binary32"      = { special = 8.25, subnormal = 2.88, underflow = 1.92, huge = 1.89, tiny = 1.9 }
    "fdim(binary64, binary64) binary64"      = { special = 9.63, subnormal = 4.13, underflow = 2.04, huge = 2.4, tiny = 2.43 }
    "fmod(binary32, binary32) binary32"      = { special = 9.68, subnormal = 194, huge = 182, tiny = 77.8 }
    "fmod(binary64, binary64) binary64"      = { special = 8.37, subnormal = 1460, huge = 1200, tiny = 522 }
    "hypot(binary32, binary32) binary32"     = { special = 7.65 }
    "hypot(binary64, binary64) binary64"     = { subnormal = 13.3, huge = 13 }
    "j0(binary64) binary64"                  = { special = 6.76, subnormal = 5.59, huge = 140, tiny = 5.63 }
    "j1(binary64) binary64"                  = { special = 4.48, subnormal = 5.53, huge = 132, tiny = 3.19 }
    "lgamma(binary32) binary32"              = { special = 12.6, subnormal = 11.2, overflow = 12.2, huge = 13.8, tiny = 14.1 }
    "lgamma(binary64) binary64"              = { special = 5.76, subnormal = 13, overflow = 7.14, huge = 8.2, tiny = 9.98 }
    "log(binary32) binary32"                 = { special = 8.25, subnormal = 9.16 }
    "log(binary64) binary64"                 = { special = 6.91, subnormal = 11.2, overflow = 6.19 }
    "log10(binary32) binary32"               = { special = 13.1, subnormal = 13.8, overflow = 9.42 }
    "log10(binary64) binary64"               = { subnormal = 11.6 }
    "log1p(binary32) binary32"               = { special = 7.63, subnormal = 4.2, overflow = 4.91, tiny = 7.11 }
    "log1p(binary64) binary64"               = { special = 5.1, subnormal = 3.96, overflow = 4.68, tiny = 4.35 }
    "log2(binary32) binary32"                = { special = 7.72, subnormal = 8.22, overflow = 3.85 }
    "log2(binary64) binary64"                = { special = 4.35, subnormal = 6.74 }
    "pow(binary32, binary32) binary32"       = { special = 7.09, subnormal = 6.6, underflow = 10.6, overflow = 4.74 }
    "pow(binary64, binary64) binary64"       = { special = 13.9, underflow = 14, huge = 4.66, tiny = 4.95 }
    "remainder(binary32, binary32) binary32" = { special = 11.9, subnormal = 184, huge = 170, tiny = 73.2 }
    "remainder(binary64, binary64) binary64" = { subnormal = 242, huge = 186, tiny = 88.4 }
    "sin(binary32) binary32"                 = { special = 6.28, subnormal = 3.05, tiny = 2.77 }
    "sin(binary64) binary64"                 = { special = 7.33, subnormal = 8.01, huge = 65.7, tiny = 6.97 }
    "sincos.cos(binary32) binary32"          = { special = 10.4, subnormal = 9.52, tiny = 8.94 }
    "sincos.cos(binary64) binary64"          = { special = 8.62, subnormal = 10.4, huge = 73.4, tiny = 8.6 }
    "sincos.sin(binary32) binary32"          = { special = 10.4, subnormal = 9.52, tiny = 8.94 }
    "sincos.sin(binary64) binary64"          = { special = 8.62, subnormal = 10.4, huge = 73.4, tiny = 8.6 }
    "sinh(binary32) binary32"                = { special = 8.16, subnormal = 9.52, overflow = 9.87, tiny = 9.43 }
    "sinh(binary64) binary64"                = { special = 6.12, subnormal = 8.19, overflow = 11.4, tiny = 8.54 }
    "sqrt(binary32) binary32"                = { subnormal = 3.79 }
    "sqrt(binary64) binary64"                = { subnormal = 4.28 }
    "tan(binary32) binary32"                 = { special = 5.7, subnormal = 3.82, tiny = 3.38 }
    "tan(binary64) binary64"                 = { special = 7.98, subnormal = 9.73, huge = 82.8, tiny = 8.03 }
    "tanh(binary32) binary32"                = { special = 6.68, subnormal = 3.62, huge = 6.44, tiny = 9.9 }
    "tanh(binary64) binary64"                = { special = 3.98, subnormal = 3.64, huge = 6.63, tiny = 4.18 }
    "tgamma(binary32) binary32"              = { special = 11.4, subnormal = 25.2, underflow = 31.1, overflow = 11.8, tiny = 16.5 }
    "tgamma(binary64) binary64"              = { special = 8.73, subnormal = 23.6, underflow = 34, overflow = 12.8, tiny = 14.9 }
    "y0(binary64) binary64"                  = { special = 15.4, subnormal = 18.9, overflow = 14.7, huge = 145, tiny = 13.9 }
    "y1(binary64) binary64"                  = { special = 5.28, subnormal = 8.55, overflow = 5.77, huge = 124, tiny = 2.96 }
  }
}
