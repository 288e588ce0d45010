version = 1

costs "scipy" {
  if_cost       = 4.5
  variable_cost = 0
  call_cost     = 1.47
  literal_cost = {
    "binary32" = 0.487
    "binary64" = 1.45
  }
  operators = {
    "*(binary32, binary32) binary32"          = 0.308
    "*(binary64, binary64) binary64"          = 0.389
    "+(binary32, binary32) binary32"          = 0.308
    "+(binary64, binary64) binary64"          = 0.389
    "-(binary32) binary32"                    = 0.308
    "-(binary32, binary32) binary32"          = 0.308
    "-(binary64) binary64"                    = 0.366
    "-(binary64, binary64) binary64"          = 0.389
    "/(binary32, binary32) binary32"          = 0.585
    "/(binary64, binary64) binary64"          = 0.397
    "acos(binary32) binary32"                 = 0.402
    "acos(binary64) binary64"                 = 1.99
    "acosh(binary32) binary32"                = 1.07
    "acosh(binary64) binary64"                = 2.3
    "asin(binary32) binary32"                 = 0.961
    "asin(binary64) binary64"                 = 1.24
    "asinh(binary32) binary32"                = 1.22
    "asinh(binary64) binary64"                = 2.88
    "atan(binary32) binary32"                 = 0.847
    "atan(binary64) binary64"                 = 1.68
    "atan2(binary32, binary32) binary32"      = 0.923
    "atan2(binary64, binary64) binary64"      = 1.98
    "atanh(binary32) binary32"                = 0.883
    "atanh(binary64) binary64"                = 2.19
    "beta(binary32, binary32) binary32"       = 59.3
    "beta(binary64, binary64) binary64"       = 54.9
    "cast(binary32) binary64"                 = 0.194
    "cast(binary64) binary32"                 = 0.308
    "cbrt(binary32) binary32"                 = 0.494
    "cbrt(binary64) binary64"                 = 0.47
    "ceil(binary32) binary32"                 = 0.154
    "ceil(binary64) binary64"                 = 0.595
    "copysign(binary32, binary32) binary32"   = 1.17
    "copysign(binary64, binary64) binary64"   = 0.921
    "cos(binary32) binary32"                  = 0.679
    "cos(binary64) binary64"                  = 1.33
    "cosh(binary32) binary32"                 = 0.607
    "cosh(binary64) binary64"                 = 3.22
    "cosm1(binary32) binary32"                = 18.2
    "cosm1(binary64) binary64"                = 18
    "deg2rad(binary32) binary32"              = 1.69
    "deg2rad(binary64) binary64"              = 1.55
    "digamma(binary32) binary32"              = 210
    "digamma(binary64) binary64"              = 218
    "entr(binary32) binary32"                 = 5.31
    "entr(binary64) binary64"                 = 4.32
    "erf(binary32) binary32"                  = 19.7
    "erf(binary64) binary64"                  = 20.2
    "erfc(binary32) binary32"                 = 20.8
    "erfc(binary64) binary64"                 = 17.7
    "erfcinv(binary32) binary32"              = 24.6
    "erfcinv(binary64) binary64"              = 24.9
    "erfcx(binary32) binary32"                = 21
    "erfcx(binary64) binary64"                = 15.4
    "erfinv(binary32) binary32"               = 14.5
    "erfinv(binary64) binary64"               = 42
    "exp(binary32) binary32"                  = 0.907
    "exp(binary64) binary64"                  = 2.29
    "exp10(binary32) binary32"                = 16.1
    "exp10(binary64) binary64"                = 14.3
    "exp2(binary32) binary32"                 = 0.673
    "exp2(binary64) binary64"                 = 1.27
    "expit(binary32) binary32"                = 7.35
    "expit(binary64) binary64"                = 7.46
    "expm1(binary32) binary32"                = 0.607
    "expm1(binary64) binary64"                = 1.61
    "exprel(binary32) binary32"               = 9.22
    "exprel(binary64) binary64"               = 16.1
    "fabs(binary32) binary32"                 = 0.308
    "fabs(binary64) binary64"                 = 0.194
    "floor(binary32) binary32"                = 0.154
    "floor(binary64) binary64"                = 0.749
    "fmax(binary32, binary32) binary32"       = 0.308
    "fmax(binary64, binary64) binary64"       = 0.389
    "fmin(binary32, binary32) binary32"       = 0.308
    "fmin(binary64, binary64) binary64"       = 0.389
    "fmod(binary32, binary32) binary32"       = 23.4
    "fmod(binary64, binary64) binary64"       = 22
    "hypot(binary32, binary32) binary32"      = 2.93
    "hypot(binary64, binary64) binary64"      = 9.54
    "j0(binary32) binary32"                   = 25.9
    "j0(binary64) binary64"                   = 30.4
    "j1(binary32) binary32"                   = 25.7
    "j1(binary64) binary64"                   = 25.2
    "lbeta(binary32, binary32) binary32"      = 70.1
    "lbeta(binary64, binary64) binary64"      = 95.9
    "lgamma(binary32) binary32"               = 30.3
    "lgamma(binary64) binary64"               = 27.4
    "log(binary32) binary32"                  = 0.612
    "log(binary64) binary64"                  = 1.05
    "log10(binary32) binary32"                = 0.605
    "log10(binary64) binary64"                = 0.928
    "log1p(binary32) binary32"                = 1.27
    "log1p(binary64) binary64"                = 1.15
    "log2(binary32) binary32"                 = 0.724
    "log2(binary64) binary64"                 = 1.3
    "log_expit(binary32) binary32"            = 23.4
    "log_expit(binary64) binary64"            = 26.6
    "log_ndtr(binary32) binary32"             = 35.4
    "log_ndtr(binary64) binary64"             = 32.8
    "logaddexp(binary32, binary32) binary32"  = 27.7
    "logaddexp(binary64, binary64) binary64"  = 20.1
    "logaddexp2(binary32, binary32) binary32" = 29.8
    "logaddexp2(binary64, binary64) binary64" = 25.1
    "logit(binary32) binary32"                = 3.31
    "logit(binary64) binary64"                = 4.29
    "ndtr(binary32) binary32"                 = 25.5
    "ndtr(binary64) binary64"                 = 20.2
    "ndtri(binary32) binary32"                = 25.3
    "ndtri(binary64) binary64"                = 24.6
    "ndtri_exp(binary32) binary32"            = 28.3
    "ndtri_exp(binary64) binary64"            = 27.9
    "nearbyint(binary32) binary32"            = 0.326
    "nearbyint(binary64) binary64"            = 0.268
    "pow(binary32, binary32) binary32"        = 1.06
    "pow(binary64, binary64) binary64"        = 3.01
    "rad2deg(binary32) binary32"              = 1.67
    "rad2deg(binary64) binary64"              = 1.91
    "reciprocal(binary32) binary32"           = 0.465
    "reciprocal(binary64) binary64"           = 1.15
    "remainder(binary32, binary32) binary32"  = 51.9
    "remainder(binary64, binary64) binary64"  = 35.4
    "round(binary32) binary32"                = 9.39
    "round(binary64) binary64"                = 10.4
    "sin(binary32) binary32"                  = 0.688
    "sin(binary64) binary64"                  = 2.2
    "sinc(binary32) binary32"                 = 4.21
    "sinc(binary64) binary64"                 = 3.04
    "sinh(binary32) binary32"                 = 0.615
    "sinh(binary64) binary64"                 = 3
    "sqrt(binary32) binary32"                 = 0.784
    "sqrt(binary64) binary64"                 = 1.64
    "square(binary32) binary32"               = 0.308
    "square(binary64) binary64"               = 0.388
    "tan(binary32) binary32"                  = 0.635
    "tan(binary64) binary64"                  = 2.6
    "tanh(binary32) binary32"                 = 0.893
    "tanh(binary64) binary64"                 = 2.19
    "tgamma(binary32) binary32"               = 17.8
    "tgamma(binary64) binary64"               = 15.1
    "trunc(binary32) binary32"                = 0.395
    "trunc(binary64) binary64"                = 0.748
    "xlog1py(binary32, binary32) binary32"    = 10.1
    "xlog1py(binary64, binary64) binary64"    = 9.32
    "xlogy(binary32, binary32) binary32"      = 4.49
    "xlogy(binary64, binary64) binary64"      = 5.42
    "y0(binary32) binary32"                   = 27.4
    "y0(binary64) binary64"                   = 22.4
    "y1(binary32) binary32"                   = 26.8
    "y1(binary64) binary64"                   = 24.5
  }
  case_costs = {
    "/(binary64, binary64) binary64"          = { subnormal = 1.38 }
    "acos(binary32) binary32"                 = { special = 4.81, overflow = 10 }
    "acos(binary64) binary64"                 = { special = 6.49, overflow = 10.9 }
    "acosh(binary32) binary32"                = { special = 7.32, subnormal = 3.15, overflow = 3.31 }
    "acosh(binary64) binary64"                = { special = 10.4, subnormal = 4.46, overflow = 4.36 }
    "asin(binary32) binary32"                 = { special = 4.69, overflow = 10.1 }
    "asin(binary64) binary64"                 = { special = 5.08, overflow = 10.5 }
    "asinh(binary32) binary32"                = { special = 5.4, subnormal = 2.08, tiny = 2.1 }
    "asinh(binary64) binary64"                = { special = 7.68, subnormal = 5.16, tiny = 5.21 }
    "atan(binary32) binary32"                 = { subnormal = 1.51 }
    "atan(binary64) binary64"                 = { subnormal = 2.73, tiny = 3.02 }
    "atan2(binary32, binary32) binary32"      = { special = 10.5, subnormal = 55, underflow = 7.19, huge = 6.43, tiny = 3.64 }
    "atan2(binary64, binary64) binary64"      = { special = 14.3, subnormal = 35.1, underflow = 8.16, huge = 7.36, tiny = 4.6 }
    "atanh(binary32) binary32"                = { special = 5.11, overflow = 8.19 }
    "atanh(binary64) binary64"                = { special = 6.93, overflow = 4.31 }
    "beta(binary32, binary32) binary32"       = { special = 10.5, subnormal = 21.9, underflow = 32.1, overflow = 9.85, huge = 32.1, tiny = 28.9 }
    "beta(binary64, binary64) binary64"       = { special = 10.3, subnormal = 38, underflow = 26.7, overflow = 3.34, huge = 40.5, tiny = 15 }
    "ceil(binary64) binary64"                 = { huge = 1.55 }
    "cos(binary32) binary32"                  = { special = 5.59, huge = 11.2 }
    "cos(binary64) binary64"                  = { special = 10.2, subnormal = 0.389, huge = 8.12, tiny = 0.389 }
    "cosh(binary32) binary32"                 = { special = 5.05, overflow = 9.89, tiny = 1.29 }
    "cosh(binary64) binary64"                 = { special = 9.56, subnormal = 4.15, overflow = 12, tiny = 4.2 }
    "cosm1(binary32) binary32"                = { special = 5.01, subnormal = 2.65, underflow = 3.21, huge = 50.8, tiny = 3.4 }
    "cosm1(binary64) binary64"                = { special = 5.99, subnormal = 3.68, underflow = 8.52, huge = 54.9, tiny = 4.34 }
    "deg2rad(binary32) binary32"              = { underflow = 2.46 }
    "digamma(binary32) binary32"              = { special = 0.308, subnormal = 6.15, overflow = 1.48, huge = 5.67, tiny = 8.35 }
    "digamma(binary64) binary64"              = { special = 0.389, subnormal = 27.5, overflow = 1.96, huge = 3.96, tiny = 6.55 }
    "entr(binary32) binary32"                 = { overflow = 2.88 }
    "entr(binary64) binary64"                 = { special = 2.06, overflow = 0.893, tiny = 5.4 }
    "erf(binary32) binary32"                  = { special = 4.94, subnormal = 4.06, huge = 8.56, tiny = 4.94 }
    "erf(binary64) binary64"                  = { special = 3.7, subnormal = 4.93, huge = 7.47, tiny = 9.47 }
    "erfc(binary32) binary32"                 = { special = 10.8, subnormal = 6.24, underflow = 5.44, huge = 9.48, tiny = 7.92 }
    "erfc(binary64) binary64"                 = { special = 4.65, subnormal = 5.11, underflow = 3.31, huge = 3.79, tiny = 12.2 }
    "erfcinv(binary32) binary32"              = { special = 3.83, subnormal = 15.8, overflow = 4.96 }
    "erfcinv(binary64) binary64"              = { special = 3.91, subnormal = 33.8, overflow = 7.15 }
    "erfcx(binary32) binary32"                = { special = 7.25, subnormal = 9.36, overflow = 5.75, huge = 5.22, tiny = 11.7 }
    "erfcx(binary64) binary64"                = { special = 1.18, subnormal = 7.5, overflow = 0.391, huge = 0.389, tiny = 8.09 }
    "erfinv(binary32) binary32"               = { special = 1410, subnormal = 19.3, overflow = 3460, tiny = 9.05 }
    "erfinv(binary64) binary64"               = { special = 1450, subnormal = 59.5, overflow = 3960 }
    "exp(binary64) binary64"                  = { special = 8.79, subnormal = 3.15, underflow = 7.97, overflow = 7.73, tiny = 3.62 }
    "exp10(binary32) binary32"                = { special = 9.24, underflow = 4.48, overflow = 2.69 }
    "exp10(binary64) binary64"                = { special = 5.79, subnormal = 50.4, underflow = 1.69, overflow = 0.389, tiny = 29.4 }
    "exp2(binary32) binary32"                 = { special = 5.64, underflow = 4.39, overflow = 3.21 }
    "exp2(binary64) binary64"                 = { special = 7.43, subnormal = 2.07, underflow = 7.2, overflow = 3.43 }
    "expit(binary32) binary32"                = { special = 3.92, subnormal = 3.25, underflow = 4.7, tiny = 3.88 }
    "expit(binary64) binary64"                = { subnormal = 5.02, huge = 11.5, tiny = 5.51 }
    "expm1(binary32) binary32"                = { special = 5.53, overflow = 4.41, huge = 1.24, tiny = 1.35 }
    "expm1(binary64) binary64"                = { special = 5.85, overflow = 4.39, huge = 2.76 }
    "exprel(binary32) binary32"               = { special = 3.07, subnormal = 0.555, overflow = 1.12, huge = 14.5, tiny = 3.71 }
    "exprel(binary64) binary64"               = { special = 10.7, subnormal = 8.69, overflow = 8.94, tiny = 9.32 }
    "fmod(binary32, binary32) binary32"       = { special = 7.56, subnormal = 108, huge = 168, tiny = 39.6 }
    "fmod(binary64, binary64) binary64"       = { special = 6.1, subnormal = 1370, huge = 1110, tiny = 465 }
    "hypot(binary64, binary64) binary64"      = { special = 5.17, subnormal = 5.55, huge = 6.65, tiny = 4.37 }
    "j0(binary32) binary32"                   = { special = 9.13, subnormal = 4.17, huge = 75.8, tiny = 4.31 }
    "j0(binary64) binary64"                   = { special = 15.3, subnormal = 7.42, huge = 87.1, tiny = 11.1 }
    "j1(binary32) binary32"                   = { special = 12.4, subnormal = 7.98, huge = 72.9, tiny = 8.18 }
    "j1(binary64) binary64"                   = { special = 10.5, subnormal = 8.52, huge = 89, tiny = 10.2 }
    "lbeta(binary32, binary32) binary32"      = { special = 0.308, subnormal = 0.308, overflow = 0.308, huge = 0.308, tiny = 7.17 }
    "lbeta(binary64, binary64) binary64"      = { special = 17.9, subnormal = 44.9, overflow = 9.34, huge = 38.9, tiny = 28.7 }
    "lgamma(binary32) binary32"               = { special = 8.26, subnormal = 12.2, overflow = 14.2, huge = 12.7, tiny = 16.5 }
    "lgamma(binary64) binary64"               = { special = 4.23, overflow = 10.3, huge = 6.96, tiny = 12.7 }
    "log(binary64) binary64"                  = { special = 8.79, subnormal = 7.06, overflow = 4.45 }
    "log10(binary32) binary32"                = { special = 7.24, subnormal = 5.34, overflow = 2.96 }
    "log10(binary64) binary64"                = { special = 9.16, subnormal = 6.68, overflow = 4.83 }
    "log1p(binary32) binary32"                = { special = 7.31, subnormal = 2.26, overflow = 4.12, huge = 2.24, tiny = 1.95 }
    "log1p(binary64) binary64"                = { special = 4.63, overflow = 4.09 }
    "log2(binary32) binary32"                 = { special = 7.48, subnormal = 5.62, overflow = 3.19 }
    "log2(binary64) binary64"                 = { special = 11.5, subnormal = 5.03, overflow = 4.87 }
    "log_expit(binary32) binary32"            = { special = 6.1, subnormal = 6.19, underflow = 11.4, huge = 10.4, tiny = 8.72 }
    "log_expit(binary64) binary64"            = { special = 11.4, subnormal = 11.3, underflow = 16.4, huge = 16.5, tiny = 13.6 }
    "log_ndtr(binary32) binary32"             = { special = 11.6, subnormal = 14.4, underflow = 5.88, overflow = 6.86, huge = 8.22, tiny = 17.6 }
    "log_ndtr(binary64) binary64"             = { special = 9.66, subnormal = 12.4, underflow = 3.45, overflow = 4.78, huge = 5.31, tiny = 17 }
    "logaddexp(binary32, binary32) binary32"  = { special = 13.1, subnormal = 15.7, huge = 9.86, tiny = 12.8 }
    "logaddexp(binary64, binary64) binary64"  = { special = 9.64, subnormal = 10.1, huge = 12.2, tiny = 7.39 }
    "logaddexp2(binary32, binary32) binary32" = { special = 15, subnormal = 17.6, huge = 20.2, tiny = 15.7 }
    "logaddexp2(binary64, binary64) binary64" = { special = 13, subnormal = 14.5, huge = 12.8, tiny = 11.2 }
    "logit(binary32) binary32"                = { subnormal = 7.34 }
    "logit(binary64) binary64"                = { subnormal = 11.8 }
    "ndtr(binary32) binary32"                 = { special = 8.6, subnormal = 8.54, underflow = 9.35, huge = 8.09, tiny = 9.48 }
    "ndtr(binary64) binary64"                 = { special = 4.83, subnormal = 5.45, underflow = 4.67, huge = 4.96, tiny = 7.52 }
    "ndtri(binary32) binary32"                = { special = 5.98, subnormal = 16.7, overflow = 8.03 }
    "ndtri(binary64) binary64"                = { special = 6.67, subnormal = 34, overflow = 9.02 }
    "ndtri_exp(binary32) binary32"            = { special = 5.32, overflow = 11.9, huge = 15.3, tiny = 38.7 }
    "ndtri_exp(binary64) binary64"            = { special = 5.05, subnormal = 50.6, overflow = 14.9, huge = 16.3, tiny = 52.9 }
    "pow(binary32, binary32) binary32"        = { special = 18.5, subnormal = 26.7, underflow = 78.4, overflow = 29.9 }
    "pow(binary64, binary64) binary64"        = { special = 23.2, subnormal = 29.2, underflow = 90.6, overflow = 33.5, huge = 5.56, tiny = 5.69 }
    "rad2deg(binary64) binary64"              = { subnormal = 3.35 }
    "reciprocal(binary64) binary64"           = { subnormal = 2.51 }
    "remainder(binary32, binary32) binary32"  = { special = 33, subnormal = 149, huge = 192, tiny = 68.2 }
    "remainder(binary64, binary64) binary64"  = { special = 15.8, subnormal = 1380, huge = 1140, tiny = 541 }
    "round(binary32) binary32"                = { special = 4.93, subnormal = 3.51, underflow = 6.41, huge = 5.27 }
    "round(binary64) binary64"                = { special = 3.99, subnormal = 4.03, underflow = 5.28, huge = 4.97 }
    "sin(binary32) binary32"                  = { special = 4.9, huge = 11 }
    "sin(binary64) binary64"                  = { special = 12.3, subnormal = 3.31, huge = 10.6, tiny = 3.4 }
    "sinc(binary32) binary32"                 = { special = 10.5, underflow = 9.52, huge = 14.6 }
    "sinc(binary64) binary64"                 = { special = 12, huge = 9.27, tiny = 4.6 }
    "sinh(binary32) binary32"                 = { special = 5.15, subnormal = 2.08, overflow = 9.88 }
    "sinh(binary64) binary64"                 = { special = 6.97, subnormal = 4.74, overflow = 12.3, tiny = 6.06 }
    "sqrt(binary32) binary32"                 = { subnormal = 1.69 }
    "tan(binary32) binary32"                  = { special = 7.65, huge = 2.99, tiny = 1.29 }
    "tan(binary64) binary64"                  = { special = 11.5, subnormal = 3.99, huge = 8.35, tiny = 3.68 }
    "tanh(binary32) binary32"                 = { huge = 1.53 }
    "tanh(binary64) binary64"                 = { subnormal = 3.11 }
    "tgamma(binary32) binary32"               = { special = 4.87, subnormal = 3.74, overflow = 6.2, tiny = 7.22 }
    "tgamma(binary64) binary64"               = { special = 3.63, subnormal = 2.27, underflow = 10.7, overflow = 5.59, tiny = 5 }
    "xlog1py(binary32, binary32) binary32"    = { special = 5.1, subnormal = 5.21, underflow = 5.84, overflow = 5.38, huge = 6.41, tiny = 5.37 }
    "xlog1py(binary64, binary64) binary64"    = { special = 6.13, underflow = 13.1, overflow = 5.4 }
    "xlogy(binary32, binary32) binary32"      = { special = 6.18, subnormal = 6.79 }
    "xlogy(binary64, binary64) binary64"      = { subnormal = 9.39 }
    "y0(binary32) binary32"                   = { special = 11.4, subnormal = 10.8, overflow = 7.41, huge = 65.9, tiny = 14.4 }
    "y0(binary64) binary64"                   = { special = 7.01, subnormal = 8.36, overflow = 3.28, huge = 69.7 }
    "y1(binary32) binary32"                   = { special = 9.6, subnormal = 12.6, overflow = 5.34, huge = 62.9, tiny = 16.8 }
    "y1(binary64) binary64"                   = { special = 7.75, overflow = 4.47, huge = 82.9, tiny = 16.5 }
  }
}
