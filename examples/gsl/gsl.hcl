# Special functions of the GNU Scientific Library, from Debian's libgsl-dev. No
# costs are given, so Chassis measures them when it first opens the target.
version = 1

target "gsl" {
  description = "C with special functions of GSL"
  extends     = ["c"]
  remove      = [binary32, binary80]
  library     = "libgsl.so"
  formats     = [binary64]

  # Otherwise GSL aborts the program, even at an underflow.
  init = ["gsl_set_error_handler_off"]

  language "c" {
    preamble = ["#include <gsl/gsl_errno.h>", "#include <gsl/gsl_sf.h>"]
    flags    = ["-lgsl"]
  }

  # Where math.h does these three as fast, `chassis plugin check` notes that they are never chosen.
  operator "erf_Q" {
    approx = erfc(x / sqrt(2)) / 2
    link   = "gsl_sf_erf_Q"
    ulps   = 2000
  }
  operator "exprel" {
    approx = x == 0 ? 1 : expm1(x) / x
    domain = x <= 700
    link   = "gsl_sf_exprel"
    ulps   = 300
  }
  operator "sinc" {
    approx    = sin(PI * x) / (PI * x)
    link      = "gsl_sf_sinc"
    abs_error = 1e-15
  }

  operator "lncosh" {
    approx = log(cosh(x))
    link   = "gsl_sf_lncosh"
  }
  operator "log1pmx" {
    approx = log1p(x) - x
    link   = "gsl_sf_log_1plusx_mx"
  }

  # These have no closed form. The C library's own are the truth for them.
  operators {
    names     = { J0 = "0", J1 = "1" }
    opaque    = true
    link      = "gsl_sf_bessel_J${name}"
    abs_error = 1e-15
    reference {
      library = "libm.so.6"
      link    = "j${name}"
    }
  }

  # With no reference, GSL's result is taken for the truth.
  operator "lambert_W0" {
    opaque = true
    domain = x >= -0.36
    link   = "gsl_sf_lambert_W0"
  }
}
