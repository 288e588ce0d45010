# A microcontroller with a CORDIC unit. Chassis evaluates the unit in a
# simulator that is written in Python, and emits C for the chip. A simulator's
# speed says nothing of the chip's, so the costs are given.
version = 1

target "cordic" {
  description = "Basic arithmetic and a simulated CORDIC unit"
  extends     = ["arith"]
  worker      = ["python3", "${folder}/simulator.py"]
  formats     = [binary32]

  operator "cordic_cos" {
    approx = cos(x)
    domain = fabs(x) <= 1.5
    ulps   = 5000
    link   = "cos"
    emit   = "cordic(${x}, 0)"
    cost   = 0.3
  }

  # The error is absolute, so the unit is no good for the sine of a small angle.
  operator "cordic_sin" {
    approx = sin(x)
    domain = 0.1 <= fabs(x) && fabs(x) <= 1.5
    ulps   = 5000
    link   = "sin"
    emit   = "cordic(${x}, 1)"
    cost   = 0.3
  }

  language "c" {
    helper "cordic" {
      file = "cordic.h"
    }
  }
}
