version = 1

target "arith" {
  description  = "C with only + - * /, sqrt and fabs"
  conditionals = "predicted"
  formats      = { binary64 = "", binary32 = "f" }

  language "c" {}

  operators {
    names = ["+", "-", "*", "/"]
    link  = name
    emit  = "${x} ${name} ${y}"
    ieee  = true
  }
  operator "neg" {
    link = "neg"
    emit = "-${x}"
    ieee = true
  }
  operators {
    names = ["sqrt", "fabs"]
    link  = name
    emit  = "${name}${suffix}(${x})"
    ieee  = true
  }
  operator "cast" {
    args    = { x = binary32 }
    returns = binary64
    link    = "cast"
    emit    = "(double)${x}"
    ieee    = true
  }
  operator "cast" {
    args    = { x = binary64 }
    returns = binary32
    link    = "cast"
    emit    = "(float)${x}"
    ieee    = true
  }
}

target "arith-fma" {
  description = "arith with a fused multiply-add"
  extends     = ["arith"]

  operator "fma" {
    formats = { binary64 = "", binary32 = "f" }
    link    = "fma"
    emit    = "fma${suffix}(${args})"
    ieee    = true
  }
}
