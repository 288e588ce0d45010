version = 1

target "scipy" {
  description = "Python with NumPy and scipy.special, on arrays"
  extends     = ["numpy"]
  formats     = [binary64, binary32]

  # SciPy documents no bound on their errors, and its methods change between releases. So none is declared.
  operators {
    names = [
      "erf", "erfc", "erfcx", "erfinv", "erfcinv", "ndtr", "log_ndtr", "ndtri", "j0", "j1", "y0", "y1", "digamma",
      "expit", "logit", "log_expit", "xlogy", "xlog1py", "exprel", "exp10",
    ]
    link  = "special.${name}"
    into  = "special.${name}(${args}, out=if_array(${out}))"
    folds = true
  }
  operators {
    names = { tgamma = "gamma", lgamma = "gammaln", lbeta = "betaln" }
    link  = "special.${name}"
    into  = "special.${name}(${args}, out=if_array(${out}))"
    folds = true
  }

  # Even so they lose digits in their tails and beside their roots. These are the errors of SciPy 1.10, with room to spare.
  operators {
    names       = ["erfc", "erfcx", "digamma"]
    mostly_ulps = { binary64 = 32, binary32 = 4 }
  }
  operators {
    names       = ["ndtr", "log_ndtr"]
    mostly_ulps = { binary64 = 256, binary32 = 4 }
  }
  operators {
    names       = ["j0", "j1", "y0", "y1", "lbeta"]
    mostly_ulps = { binary64 = 2048, binary32 = 4 }
  }

  operator "cosm1" {
    approx = cos(x) - 1
    link   = "special.cosm1"
    into   = "special.cosm1(${args}, out=if_array(${out}))"
    folds  = true
  }
  operator "entr" {
    approx = -xlogy(x, x)
    link   = "special.entr"
    into   = "special.entr(${args}, out=if_array(${out}))"
    folds  = true
  }
  operator "ndtri_exp" {
    approx = ndtri(exp(x))
    link   = "special.ndtri_exp"
    into   = "special.ndtri_exp(${args}, out=if_array(${out}))"
    folds  = true
  }
  operator "beta" {
    args   = [x, y]
    approx = tgamma(x) * tgamma(y) / tgamma(x + y)
    link   = "special.beta"
    into   = "special.beta(${args}, out=if_array(${out}))"
    folds  = true

    mostly_ulps = { binary64 = 8192, binary32 = 4 }
  }

  language "python" {
    globals = ["scipy"]
  }
}
