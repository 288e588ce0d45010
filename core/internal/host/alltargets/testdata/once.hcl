target "once" {
  extends = ["arith"]
  remove  = [binary32]

  operator "once" {
    formats = [binary64]
    args    = [x, node, point]
    approx  = x
    cost    = 1
  }

  language "c" {
    helper "once" {
      code = <<-C
        static double once(double x, double node, double point) {
            static double last[1 << 16];
            if (last[(int)node] == point) abort();
            last[(int)node] = point;
            return x;
        }
      C
    }
  }
}
