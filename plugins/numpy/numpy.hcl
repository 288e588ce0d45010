version = 1

target "numpy" {
  description  = "Python with NumPy, on arrays"
  extends      = ["arith"]
  conditionals = "vector"
  formats      = [binary64, binary32]

  operators {
    names = ["+", "-", "*", "/", "neg"]
    link  = name
  }
  operator "cast" {
    args    = { x = binary32 }
    returns = binary64
    link    = "cast"
    emit    = "np.asarray(${x}, np.float64)"
  }
  operator "cast" {
    args    = { x = binary64 }
    returns = binary32
    link    = "cast"
    emit    = "np.asarray(${x}, np.float32)"
  }
  operators {
    names = {
      sqrt = "sqrt", fabs = "abs", floor = "floor", ceil = "ceil", trunc = "trunc", nearbyint = "rint",
      fmod = "fmod", copysign = "copysign",
    }
    link = "np.${name}"
    emit = "np.${name}(${args})"
    ieee = true
  }
  operator "round" {
    link = "round_away"
    ieee = true
  }
  operators {
    names = [
      "cbrt", "hypot", "exp", "exp2", "expm1", "log", "log2", "log10", "log1p",
      "sin", "cos", "tan", "sinh", "cosh", "tanh", "fmin", "fmax",
    ]
    link = "np.${name}"
  }
  operators {
    names = {
      pow   = "power", asin = "arcsin", acos = "arccos", atan = "arctan", atan2 = "arctan2",
      asinh = "arcsinh", acosh = "arccosh", atanh = "arctanh",
    }
    link = "np.${name}"
  }

  operator "square" {
    approx = x * x
    link   = "np.square"
  }
  operator "reciprocal" {
    approx = 1 / x
    link   = "np.reciprocal"
  }
  operator "deg2rad" {
    approx = x * (PI / 180)
    link   = "np.deg2rad"
  }
  operator "rad2deg" {
    approx = x * (180 / PI)
    link   = "np.rad2deg"
  }
  operator "sinc" {
    approx = sin(PI * x) / (PI * x)
    link   = "np.sinc"
    ulps   = 1e7 # It rounds PI * x, which tells near the roots.
  }
  operator "logaddexp" {
    args   = [x, y]
    approx = log(exp(x) + exp(y))
    link   = "np.logaddexp"
  }
  operator "logaddexp2" {
    args   = [x, y]
    approx = log2(exp2(x) + exp2(y))
    link   = "np.logaddexp2"
  }

  language "python" {
    preamble = ["import numpy as np"]

    # The arm that a point does not take may overflow there, or be undefined.
    function  = "@np.errstate(all=\"ignore\")\ndef ${name}(${params}):"
    enter     = "${name} = np.asarray(${name}, ${type})"
    select    = "np.where(${test}, ${then}, ${otherwise})"
    broadcast = "np.full(np.broadcast_arrays(${args})[0].shape, ${value})"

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
