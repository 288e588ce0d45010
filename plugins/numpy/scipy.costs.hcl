version = 1

costs "scipy" {
  if_cost       = 4.28
  variable_cost = 0
  call_cost     = 1.38
  literal_cost = {
    "binary32" = 0.322
    "binary64" = 0.109
  }
  operators = {
    "*(binary32, binary32) binary32"          = 0.235
    "*(binary64, binary64) binary64"          = 0.436
    "+(binary32, binary32) binary32"          = 0.235
    "+(binary64, binary64) binary64"          = 0.436
    "-(binary32) binary32"                    = 0.235
    "-(binary32, binary32) binary32"          = 0.235
    "-(binary64) binary64"                    = 0.379
    "-(binary64, binary64) binary64"          = 0.436
    "/(binary32, binary32) binary32"          = 0.505
    "/(binary64, binary64) binary64"          = 0.621
    "acos(binary32) binary32"                 = 0.692
    "acos(binary64) binary64"                 = 1.82
    "acosh(binary32) binary32"                = 1.02
    "acosh(binary64) binary64"                = 2.5
    "asin(binary32) binary32"                 = 0.797
    "asin(binary64) binary64"                 = 1.64
    "asinh(binary32) binary32"                = 1.05
    "asinh(binary64) binary64"                = 2.71
    "atan(binary32) binary32"                 = 0.781
    "atan(binary64) binary64"                 = 1.68
    "atan2(binary32, binary32) binary32"      = 1.1
    "atan2(binary64, binary64) binary64"      = 2.21
    "atanh(binary32) binary32"                = 0.794
    "atanh(binary64) binary64"                = 1.69
    "beta(binary32, binary32) binary32"       = 71
    "beta(binary64, binary64) binary64"       = 55.3
    "cast(binary32) binary64"                 = 0.436
    "cast(binary64) binary32"                 = 1.3
    "cbrt(binary32) binary32"                 = 0.773
    "cbrt(binary64) binary64"                 = 1.01
    "ceil(binary32) binary32"                 = 0.218
    "ceil(binary64) binary64"                 = 0.487
    "copysign(binary32, binary32) binary32"   = 0.889
    "copysign(binary64, binary64) binary64"   = 1.25
    "cos(binary32) binary32"                  = 0.976
    "cos(binary64) binary64"                  = 2.27
    "cosh(binary32) binary32"                 = 0.663
    "cosh(binary64) binary64"                 = 2.66
    "cosm1(binary32) binary32"                = 17.9
    "cosm1(binary64) binary64"                = 17.6
    "deg2rad(binary32) binary32"              = 1.86
    "deg2rad(binary64) binary64"              = 1.72
    "digamma(binary32) binary32"              = 237
    "digamma(binary64) binary64"              = 223
    "entr(binary32) binary32"                 = 5.59
    "entr(binary64) binary64"                 = 5.72
    "erf(binary32) binary32"                  = 21.8
    "erf(binary64) binary64"                  = 19.8
    "erfc(binary32) binary32"                 = 19.2
    "erfc(binary64) binary64"                 = 17
    "erfcinv(binary32) binary32"              = 28.8
    "erfcinv(binary64) binary64"              = 25.6
    "erfcx(binary32) binary32"                = 17.2
    "erfcx(binary64) binary64"                = 17.6
    "erfinv(binary32) binary32"               = 14.3
    "erfinv(binary64) binary64"               = 45.6
    "exp(binary32) binary32"                  = 1.2
    "exp(binary64) binary64"                  = 1.21
    "exp10(binary32) binary32"                = 16.5
    "exp10(binary64) binary64"                = 15.5
    "exp2(binary32) binary32"                 = 0.79
    "exp2(binary64) binary64"                 = 0.983
    "expit(binary32) binary32"                = 7.09
    "expit(binary64) binary64"                = 7.62
    "expm1(binary32) binary32"                = 0.579
    "expm1(binary64) binary64"                = 1.63
    "exprel(binary32) binary32"               = 11.2
    "exprel(binary64) binary64"               = 8.72
    "fabs(binary32) binary32"                 = 0.235
    "fabs(binary64) binary64"                 = 0.436
    "floor(binary32) binary32"                = 0.371
    "floor(binary64) binary64"                = 0.442
    "fmax(binary32, binary32) binary32"       = 0.235
    "fmax(binary64, binary64) binary64"       = 0.436
    "fmin(binary32, binary32) binary32"       = 0.235
    "fmin(binary64, binary64) binary64"       = 0.436
    "fmod(binary32, binary32) binary32"       = 27
    "fmod(binary64, binary64) binary64"       = 22.8
    "hypot(binary32, binary32) binary32"      = 3.35
    "hypot(binary64, binary64) binary64"      = 10.5
    "j0(binary32) binary32"                   = 25.6
    "j0(binary64) binary64"                   = 29.1
    "j1(binary32) binary32"                   = 25.7
    "j1(binary64) binary64"                   = 24
    "lbeta(binary32, binary32) binary32"      = 102
    "lbeta(binary64, binary64) binary64"      = 97.5
    "lgamma(binary32) binary32"               = 29.7
    "lgamma(binary64) binary64"               = 28.5
    "log(binary32) binary32"                  = 0.781
    "log(binary64) binary64"                  = 1.23
    "log10(binary32) binary32"                = 0.504
    "log10(binary64) binary64"                = 0.71
    "log1p(binary32) binary32"                = 0.805
    "log1p(binary64) binary64"                = 1.38
    "log2(binary32) binary32"                 = 0.597
    "log2(binary64) binary64"                 = 0.821
    "log_expit(binary32) binary32"            = 25.9
    "log_expit(binary64) binary64"            = 28.1
    "log_ndtr(binary32) binary32"             = 35.8
    "log_ndtr(binary64) binary64"             = 31.6
    "logaddexp(binary32, binary32) binary32"  = 24.3
    "logaddexp(binary64, binary64) binary64"  = 28.7
    "logaddexp2(binary32, binary32) binary32" = 28.7
    "logaddexp2(binary64, binary64) binary64" = 23.3
    "logit(binary32) binary32"                = 3.16
    "logit(binary64) binary64"                = 4.86
    "ndtr(binary32) binary32"                 = 20.8
    "ndtr(binary64) binary64"                 = 20.6
    "ndtri(binary32) binary32"                = 23.6
    "ndtri(binary64) binary64"                = 21.5
    "ndtri_exp(binary32) binary32"            = 33
    "ndtri_exp(binary64) binary64"            = 29.4
    "nearbyint(binary32) binary32"            = 0.236
    "nearbyint(binary64) binary64"            = 0.218
    "pow(binary32, binary32) binary32"        = 0.887
    "pow(binary64, binary64) binary64"        = 2.33
    "rad2deg(binary32) binary32"              = 1.42
    "rad2deg(binary64) binary64"              = 1.84
    "reciprocal(binary32) binary32"           = 0.412
    "reciprocal(binary64) binary64"           = 0.978
    "remainder(binary32, binary32) binary32"  = 34.8
    "remainder(binary64, binary64) binary64"  = 34.5
    "round(binary32) binary32"                = 11.4
    "round(binary64) binary64"                = 12
    "sin(binary32) binary32"                  = 0.815
    "sin(binary64) binary64"                  = 1.35
    "sinc(binary32) binary32"                 = 3.13
    "sinc(binary64) binary64"                 = 5.11
    "sinh(binary32) binary32"                 = 0.741
    "sinh(binary64) binary64"                 = 2.03
    "sqrt(binary32) binary32"                 = 0.732
    "sqrt(binary64) binary64"                 = 1.47
    "square(binary32) binary32"               = 0.235
    "square(binary64) binary64"               = 0.234
    "tan(binary32) binary32"                  = 0.754
    "tan(binary64) binary64"                  = 1.32
    "tanh(binary32) binary32"                 = 0.773
    "tanh(binary64) binary64"                 = 2.21
    "tgamma(binary32) binary32"               = 15.4
    "tgamma(binary64) binary64"               = 15.5
    "trunc(binary32) binary32"                = 0.413
    "trunc(binary64) binary64"                = 0.403
    "xlog1py(binary32, binary32) binary32"    = 10.9
    "xlog1py(binary64, binary64) binary64"    = 10.2
    "xlogy(binary32, binary32) binary32"      = 5.53
    "xlogy(binary64, binary64) binary64"      = 6.02
    "y0(binary32) binary32"                   = 26.9
    "y0(binary64) binary64"                   = 23.8
    "y1(binary32) binary32"                   = 26
    "y1(binary64) binary64"                   = 24.9
  }
  case_costs = {
    "acos(binary32) binary32"                 = { special = 5.23, overflow = 10.2 }
    "acos(binary64) binary64"                 = { special = 5.99, overflow = 11 }
    "acosh(binary32) binary32"                = { special = 7.29, subnormal = 3.35, overflow = 3.35 }
    "acosh(binary64) binary64"                = { special = 10.7, subnormal = 4.36, overflow = 4.46 }
    "asin(binary32) binary32"                 = { special = 5.55, overflow = 9.51 }
    "asin(binary64) binary64"                 = { special = 5.8, subnormal = 2.53, overflow = 10.5, tiny = 2.6 }
    "asinh(binary32) binary32"                = { special = 5.21, subnormal = 1.81, tiny = 1.92 }
    "asinh(binary64) binary64"                = { special = 6.09, subnormal = 4.57, tiny = 4.62 }
    "atan(binary32) binary32"                 = { subnormal = 1.33, tiny = 1.52 }
    "atan(binary64) binary64"                 = { subnormal = 2.82, tiny = 3 }
    "atan2(binary32, binary32) binary32"      = { special = 11.2, subnormal = 57.2, underflow = 7.29, huge = 6.94, tiny = 4.19 }
    "atan2(binary64, binary64) binary64"      = { special = 14.4, subnormal = 36.9, underflow = 8.46, huge = 7.38, tiny = 4.59 }
    "atanh(binary32) binary32"                = { special = 5.35, subnormal = 1.36, overflow = 8.24 }
    "atanh(binary64) binary64"                = { special = 6.39, subnormal = 2.64, overflow = 4.1 }
    "beta(binary32, binary32) binary32"       = { special = 23.8, subnormal = 34.6, underflow = 44.5, overflow = 22.6, huge = 44.1, tiny = 40.1 }
    "beta(binary64, binary64) binary64"       = { special = 12.1, subnormal = 37.2, underflow = 23.5, overflow = 4.15, huge = 39.8, tiny = 16.4 }
    "cos(binary32) binary32"                  = { special = 6.12, huge = 11.7 }
    "cos(binary64) binary64"                  = { special = 12, huge = 9.63 }
    "cosh(binary32) binary32"                 = { special = 3.92, subnormal = 1.16, overflow = 9.85, tiny = 1.39 }
    "cosh(binary64) binary64"                 = { special = 6.28, overflow = 12.5, tiny = 3.7 }
    "cosm1(binary32) binary32"                = { special = 5.09, subnormal = 2.38, underflow = 2.37, huge = 48.2, tiny = 2.35 }
    "cosm1(binary64) binary64"                = { special = 5.76, subnormal = 5.76, underflow = 3.77, huge = 56.9, tiny = 7.76 }
    "deg2rad(binary32) binary32"              = { underflow = 2.45 }
    "digamma(binary32) binary32"              = { special = 2.93, subnormal = 10.2, overflow = 6.51, huge = 11.1, tiny = 13.3 }
    "digamma(binary64) binary64"              = { special = 2.81, subnormal = 20, overflow = 5.3, huge = 7.92, tiny = 11 }
    "entr(binary32) binary32"                 = { special = 3.59, overflow = 2.53 }
    "entr(binary64) binary64"                 = { special = 3.26, overflow = 2.31 }
    "erf(binary32) binary32"                  = { special = 6.17, subnormal = 5.07, huge = 9.33, tiny = 6 }
    "erf(binary64) binary64"                  = { special = 6.29, subnormal = 6.66, huge = 9.45, tiny = 11.9 }
    "erfc(binary32) binary32"                 = { special = 4.85, subnormal = 5.48, underflow = 4.33, huge = 3.75, tiny = 6.48 }
    "erfc(binary64) binary64"                 = { special = 4.3, subnormal = 6.52, underflow = 3.01, huge = 3.15, tiny = 6.67 }
    "erfcinv(binary32) binary32"              = { special = 5.58, subnormal = 18.2, overflow = 7.77 }
    "erfcinv(binary64) binary64"              = { special = 5.11, subnormal = 34.2, overflow = 7.93 }
    "erfcx(binary32) binary32"                = { special = 2.42, subnormal = 5.32, overflow = 1.66, huge = 1.22, tiny = 7.78 }
    "erfcx(binary64) binary64"                = { special = 4.12, subnormal = 9.67, overflow = 2.63, huge = 2.32, tiny = 10.7 }
    "erfinv(binary32) binary32"               = { special = 1480, overflow = 3340, tiny = 8.21 }
    "erfinv(binary64) binary64"               = { special = 1690, subnormal = 64.8, overflow = 3740 }
    "exp(binary64) binary64"                  = { special = 7.35, subnormal = 2.11, underflow = 7.74, overflow = 6.87, tiny = 2.77 }
    "exp10(binary32) binary32"                = { special = 8.47, underflow = 4.41, overflow = 2.42 }
    "exp10(binary64) binary64"                = { special = 7.95, subnormal = 46.5, underflow = 4.19, overflow = 2.02, tiny = 25.8 }
    "exp2(binary32) binary32"                 = { special = 6.06, underflow = 4.61, overflow = 3.05 }
    "exp2(binary64) binary64"                 = { special = 7.1, underflow = 7.62, overflow = 3.49 }
    "expit(binary32) binary32"                = { special = 4.01, subnormal = 3.27, underflow = 3.77, tiny = 3 }
    "expm1(binary32) binary32"                = { special = 2.95, subnormal = 1.06, overflow = 4.37, tiny = 1.12 }
    "expm1(binary64) binary64"                = { special = 4.6, overflow = 3.76 }
    "exprel(binary32) binary32"               = { special = 4.7, subnormal = 3.05, overflow = 3.25, huge = 16.3, tiny = 5.09 }
    "exprel(binary64) binary64"               = { special = 2.3, subnormal = 1.39, overflow = 1.15, tiny = 1.63 }
    "fmod(binary32, binary32) binary32"       = { special = 10.4, subnormal = 109, huge = 167, tiny = 43 }
    "fmod(binary64, binary64) binary64"       = { special = 6.1, subnormal = 1400, huge = 1180, tiny = 473 }
    "hypot(binary32, binary32) binary32"      = { special = 4.25 }
    "hypot(binary64, binary64) binary64"      = { special = 5.93, subnormal = 6.32, tiny = 6 }
    "j0(binary32) binary32"                   = { special = 9.27, subnormal = 1.55, huge = 70.8, tiny = 2.51 }
    "j0(binary64) binary64"                   = { special = 13.4, subnormal = 6.27, huge = 83.3, tiny = 9.49 }
    "j1(binary32) binary32"                   = { special = 11.5, subnormal = 5.86, huge = 65.7, tiny = 7.37 }
    "j1(binary64) binary64"                   = { special = 10, subnormal = 8.67, huge = 85.3, tiny = 9.67 }
    "lbeta(binary32, binary32) binary32"      = { special = 16.1, subnormal = 28.7, overflow = 11.5, huge = 31.2, tiny = 39.7 }
    "lbeta(binary64, binary64) binary64"      = { special = 17.3, subnormal = 49.2, overflow = 10.3, huge = 39.8, tiny = 29.9 }
    "lgamma(binary32) binary32"               = { special = 6.24, subnormal = 10.9, overflow = 13.5, huge = 10.9, tiny = 14.3 }
    "lgamma(binary64) binary64"               = { special = 4.36, overflow = 11.3, huge = 6.97, tiny = 11.3 }
    "log(binary64) binary64"                  = { special = 9.1, subnormal = 6.84, overflow = 4.34 }
    "log10(binary32) binary32"                = { special = 7.4, subnormal = 4, overflow = 2.94 }
    "log10(binary64) binary64"                = { special = 8.5, subnormal = 6.88, overflow = 4.24 }
    "log1p(binary32) binary32"                = { special = 6.79, subnormal = 1.75, overflow = 3.98, huge = 1.59 }
    "log1p(binary64) binary64"                = { special = 3.78, overflow = 4.36 }
    "log2(binary32) binary32"                 = { special = 7.1, subnormal = 5.66, overflow = 2.88 }
    "log2(binary64) binary64"                 = { special = 10.2, subnormal = 3.79, overflow = 4.41 }
    "log_expit(binary32) binary32"            = { special = 7.64, subnormal = 7.68, underflow = 12.6, huge = 7.31, tiny = 9.56 }
    "log_expit(binary64) binary64"            = { special = 12.1, subnormal = 12.3, underflow = 17.5, huge = 17, tiny = 13.8 }
    "log_ndtr(binary32) binary32"             = { special = 12.1, subnormal = 14.1, underflow = 6.94, overflow = 7.77, huge = 8.76, tiny = 18.2 }
    "log_ndtr(binary64) binary64"             = { special = 8.19, subnormal = 11.9, underflow = 3.17, overflow = 3.72, huge = 3.73, tiny = 14.2 }
    "logaddexp(binary32, binary32) binary32"  = { special = 7.2, subnormal = 10.6, huge = 3.71, tiny = 7.56 }
    "logaddexp(binary64, binary64) binary64"  = { special = 17.8, subnormal = 18.4, huge = 15, tiny = 14.9 }
    "logaddexp2(binary32, binary32) binary32" = { special = 12.7, subnormal = 16.8, huge = 10.7, tiny = 12.8 }
    "logaddexp2(binary64, binary64) binary64" = { special = 11.6, subnormal = 12, huge = 14.3, tiny = 10.3 }
    "logit(binary32) binary32"                = { special = 4.27, subnormal = 7.32 }
    "logit(binary64) binary64"                = { subnormal = 12.9 }
    "ndtr(binary32) binary32"                 = { special = 5.08, subnormal = 4.26, underflow = 4.89, huge = 4.62, tiny = 5.85 }
    "ndtr(binary64) binary64"                 = { special = 5.3, subnormal = 6.27, underflow = 4.59, huge = 4.9, tiny = 10.9 }
    "ndtri(binary32) binary32"                = { special = 4.39, subnormal = 15.3, overflow = 6.42 }
    "ndtri(binary64) binary64"                = { special = 2.74, subnormal = 29, overflow = 5.52 }
    "ndtri_exp(binary32) binary32"            = { special = 9.66, overflow = 15.7, huge = 20.6, tiny = 44.1 }
    "ndtri_exp(binary64) binary64"            = { special = 2.74, subnormal = 43.7, overflow = 11.3, huge = 14.8, tiny = 53.2 }
    "pow(binary32, binary32) binary32"        = { special = 17.8, subnormal = 25.3, underflow = 79.7, overflow = 30.3 }
    "pow(binary64, binary64) binary64"        = { special = 23, subnormal = 30.8, underflow = 83.7, overflow = 33.6, huge = 4.85, tiny = 5.03 }
    "reciprocal(binary64) binary64"           = { subnormal = 2.06 }
    "remainder(binary32, binary32) binary32"  = { special = 12.9, subnormal = 115, huge = 171, tiny = 49.3 }
    "remainder(binary64, binary64) binary64"  = { special = 14.6, subnormal = 1420, huge = 1180, tiny = 534 }
    "round(binary32) binary32"                = { special = 6.44, subnormal = 5.7, underflow = 6.74, huge = 7.2 }
    "round(binary64) binary64"                = { special = 6.34, subnormal = 4.96, underflow = 8.36, huge = 7.69 }
    "sin(binary32) binary32"                  = { special = 4.78, huge = 11.1, tiny = 1.43 }
    "sin(binary64) binary64"                  = { special = 11.3, huge = 9.17 }
    "sinc(binary32) binary32"                 = { special = 9.62, underflow = 8.28, huge = 12.2 }
    "sinc(binary64) binary64"                 = { special = 15.6, subnormal = 6.92, huge = 12.5 }
    "sinh(binary32) binary32"                 = { special = 3.8, overflow = 10.5, tiny = 1.29 }
    "sinh(binary64) binary64"                 = { special = 5.94, subnormal = 3.61, overflow = 11.6, tiny = 5.6 }
    "sqrt(binary32) binary32"                 = { subnormal = 1.36 }
    "sqrt(binary64) binary64"                 = { subnormal = 2.4 }
    "tan(binary32) binary32"                  = { special = 7.62, huge = 3.69, tiny = 1.43 }
    "tan(binary64) binary64"                  = { special = 9.8, subnormal = 2.35, huge = 6.64 }
    "tgamma(binary32) binary32"               = { special = 3.08, subnormal = 1.8, overflow = 3.81, tiny = 3.93 }
    "tgamma(binary64) binary64"               = { special = 3.5, subnormal = 3.15, underflow = 11.2, overflow = 4.64, tiny = 4.29 }
    "xlog1py(binary32, binary32) binary32"    = { special = 5.29, subnormal = 5.72, underflow = 5.76, overflow = 5.51, huge = 6.59, tiny = 6.41 }
    "xlog1py(binary64, binary64) binary64"    = { special = 6.81, subnormal = 7.37, overflow = 6.78 }
    "xlogy(binary32, binary32) binary32"      = { subnormal = 7 }
    "xlogy(binary64, binary64) binary64"      = { special = 7.64, subnormal = 8.65 }
    "y0(binary32) binary32"                   = { special = 9.73, subnormal = 9.15, overflow = 5.41, huge = 64.4, tiny = 12.7 }
    "y0(binary64) binary64"                   = { special = 7, subnormal = 12.9, overflow = 3.33, huge = 68.1, tiny = 10.8 }
    "y1(binary32) binary32"                   = { special = 8.7, subnormal = 10, overflow = 4.15, huge = 61.7, tiny = 16.3 }
    "y1(binary64) binary64"                   = { special = 7.11, subnormal = 18.6, overflow = 3.05, huge = 80.6, tiny = 16.3 }
  }
}
