version = 1

target "numpy" {
  description  = "Python with NumPy, on arrays"
  extends      = ["arith"]
  conditionals = "vector"
  formats      = [binary64, binary32]

  operators {
    names = ["+", "-", "*", "/", "neg"]
    link  = name
    folds = true
  }
  operators {
    names = { "+" = "add", "-" = "subtract", "*" = "multiply", "/" = "divide", neg = "negative" }
    into  = "np.${name}(${args}, out=if_array(${out}))"
  }
  operators {
    names  = ["+", "-", "*", "/"]
    update = "${x} ${name}= ${y}"
  }
  operator "cast" {
    args    = { x = binary32 }
    returns = binary64
    link    = "cast"
    emit    = "np.asarray(${x}, np.float64)"
    folds   = true
  }
  operator "cast" {
    args    = { x = binary64 }
    returns = binary32
    link    = "cast"
    emit    = "np.asarray(${x}, np.float32)"
    folds   = true
  }
  operators {
    names = {
      sqrt = "sqrt", fabs = "abs", floor = "floor", ceil = "ceil", trunc = "trunc", nearbyint = "rint",
      fmod = "fmod", copysign = "copysign",
    }
    link  = "np.${name}"
    emit  = "np.${name}(${args})"
    into  = "np.${name}(${args}, out=if_array(${out}))"
    ieee  = true
    folds = true
  }
  operators {
    names = { round = "round_away", remainder = "remainder_near" }
    link  = name
    ieee  = true
    folds = true
  }
  operators {
    names = [
      "cbrt", "hypot", "exp", "exp2", "expm1", "log", "log2", "log10", "log1p",
      "sin", "cos", "tan", "sinh", "cosh", "tanh", "fmin", "fmax",
    ]
    link  = "np.${name}"
    into  = "np.${name}(${args}, out=if_array(${out}))"
    folds = true
  }
  operators {
    names = {
      pow   = "power", asin = "arcsin", acos = "arccos", atan = "arctan", atan2 = "arctan2",
      asinh = "arcsinh", acosh = "arccosh", atanh = "arctanh",
    }
    link  = "np.${name}"
    into  = "np.${name}(${args}, out=if_array(${out}))"
    folds = true
  }

  operator "square" {
    approx = x * x
    link   = "np.square"
    into   = "np.${name}(${args}, out=if_array(${out}))"
    folds  = true
  }
  operator "reciprocal" {
    approx = 1 / x
    link   = "np.reciprocal"
    into   = "np.${name}(${args}, out=if_array(${out}))"
    folds  = true
  }
  operator "deg2rad" {
    approx = x * (PI / 180)
    link   = "np.deg2rad"
    into   = "np.${name}(${args}, out=if_array(${out}))"
    folds  = true
  }
  operator "rad2deg" {
    approx = x * (180 / PI)
    link   = "np.rad2deg"
    into   = "np.${name}(${args}, out=if_array(${out}))"
    folds  = true
  }
  operator "sinc" {
    link       = "np.sinc"
    ulps       = 1e7 # It rounds PI * x, which tells near the roots.
    worst_ulps = unknown
  }
  operator "sinc" { # NumPy 1 would compute a scalar in binary64.
    formats = [binary32]
    emit    = "np.sinc(${x}[np.newaxis])[0]"
  }
  operator "logaddexp" {
    args   = [x, y]
    approx = log(exp(x) + exp(y))
    link   = "np.logaddexp"
    into   = "np.${name}(${args}, out=if_array(${out}))"
    folds  = true
  }
  operator "logaddexp2" {
    args   = [x, y]
    approx = log2(exp2(x) + exp2(y))
    link   = "np.logaddexp2"
    into   = "np.${name}(${args}, out=if_array(${out}))"
    folds  = true
  }

  # The worst errors. By the processor, a function is one of NumPy's vector loops, which
  # keep to 4 ulps, or the C library's, which has the figures of the target c.
  operators {
    names      = ["fmin", "fmax", "square", "reciprocal"]
    worst_ulps = 0.5
  }
  operators {
    names      = ["hypot", "deg2rad"]
    worst_ulps = 1
  }
  operator "rad2deg" { worst_ulps = { binary64 = 1, binary32 = 1.5 } }
  operators {
    names = [
      "cbrt", "pow", "exp", "exp2", "expm1", "log", "log2", "log10", "log1p", "asin",
      "acos", "atan", "atan2", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh",
    ]
    worst_ulps = 4
  }
  operators {
    names      = ["sin", "cos", "tan"]
    formats    = [binary32]
    worst_ulps = 4
  }
  operators {
    names      = ["sin", "cos", "tan"]
    formats    = [binary64]
    worst_ulps = 2e5
    moderate   = { up_to = 1e8, ulps = 4 }
  }

  # An array's ** has these for a scalar exponent. And what folds is done once for a whole array.
  operator "pow" {
    shortcuts = [{ y = 2, is = x * x }, { y = 0.5, is = sqrt(x) }, { y = -1, is = 1 / x }, { y = 1, is = x }, { y = 0, is = 1 }]
  }

  language "python" {
    preamble = ["import functools", "", "import numpy as np"]

    function  = "@elementwise\ndef ${name}(${params}):"
    enter     = "${name} = np.asarray(${name}, ${type})"
    release   = "del ${names}"
    select    = "np.where(${test}, ${then}, ${otherwise})"
    broadcast = "np.full(np.broadcast_arrays(${args})[0].shape, ${value})"

    # A step may overflow where the results do not.
    results_function  = "@np.errstate(all=\"ignore\")\ndef ${name}(${params}):"
    elements_function = "@np.errstate(all=\"ignore\")\ndef ${name}(${params}):"
    element           = "np.asarray(${name}[${index}], ${type})"

    format "binary64" {
      type     = "np.float64"
      typed    = "np.float64(${value})"
      isnormal = "np.isfinite(${x}) & (np.abs(${x}) >= 2.2250738585072014e-308)"
    }
    format "binary32" {
      type     = "np.float32"
      constant = "np.float32(${value})"
      isnormal = "np.isfinite(${x}) & (np.abs(${x}) >= np.float32(1.1754944e-38))"
    }

    infinity = "np.inf"
    nan      = "np.nan"
    true     = "np.True_"
    false    = "np.False_"
    not      = "~${x}"
    and      = "${x} & ${y}"
    or       = "${x} | ${y}"
    isfinite = "np.isfinite(${x})"
    isinf    = "np.isinf(${x})"
    isnan    = "np.isnan(${x})"
    signbit  = "np.signbit(${x})"

    # For the target scipy, whose other operators must run without it. It is here so that it comes first.
    helper "special" { code = "from scipy import special" }

    # The body must not see a subclass. np.where and np.sinc drop a mask, a masked
    # array masks each point where a step divides by zero, even if the program
    # counts on that infinity, and a matrix has another *.
    helper "elementwise" {
      code = <<-PYTHON
        def elementwise(function):
            """Makes a function of plain arrays keep scalars, subclasses and masks, as a ufunc does."""

            @functools.wraps(function)
            def wrapper(*args, **kwargs):
                with np.errstate(all="ignore"):  # A step may overflow where the result does not.
                    result = np.asarray(function(*args, **kwargs))[()]
                for arg in (*args, *kwargs.values()):
                    if isinstance(arg, np.ndarray) and type(arg) is not np.ndarray:
                        result = np.subtract(result, np.zeros_like(arg, result.dtype))
                return result

            return wrapper
      PYTHON
    }
    helper "if_array" {
      code = <<-PYTHON
        def if_array(temporary):
            """Is the out of a ufunc, which cannot write to a scalar."""
            return temporary if temporary.ndim else None
      PYTHON
    }
    helper "remainder_near" {
      code = <<-PYTHON
        def remainder_near(x, y):
            """Takes the nearest multiple of y from x, as C's remainder does and np.remainder does not."""
            y = np.abs(y)
            rest = np.fmod(np.abs(x), y + y)  # An even multiple is gone, and every step is exact.
            once = rest - y
            rest = np.where(rest + rest > y, np.where(once + once >= y, once - y, once), rest)
            return np.where(np.signbit(x), -rest, rest)
      PYTHON
    }
    helper "round_away" {
      code = <<-PYTHON
        def round_away(x):
            """Rounds halves away from zero, as C's round does."""
            whole = np.trunc(x)
            return np.where(np.abs(x - whole) >= 0.5, whole + np.sign(x), whole)
      PYTHON
    }

    harness_case = "(${name}, [${types}]),"
    harness      = <<-PYTHON
      ${code}

      def chassis_main(functions):
          import sys, time
          while head := sys.stdin.buffer.read(32):
              case, points, arity, repeats = map(int, np.frombuffer(head))
              rows = np.frombuffer(sys.stdin.buffer.read(8 * points * arity)).reshape(points, arity)
              function, types = functions[case]
              columns = [rows[:, k].astype(types[k]) for k in range(arity)]
              start = time.perf_counter_ns()
              for _ in range(repeats):
                  out = function(*columns)
              elapsed = time.perf_counter_ns() - start
              sys.stdout.buffer.write(np.append(float(elapsed), np.broadcast_to(out, points).astype(float)).tobytes())
              sys.stdout.buffer.flush()

      chassis_main([
      ${cases}
      ])
    PYTHON
  }
}
