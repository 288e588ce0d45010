version = 1

# C99. The code is also valid C++.
language "c" {
  preamble = ["#include <math.h>"]
  flags    = ["-ffp-contract=off", "-lm"]

  function  = "${type} ${name}(${params}) {"
  param     = "${type} ${name}"
  no_params = "void"
  end       = "}"
  guard     = "#ifndef HAVE_${name}\n#define HAVE_${name}\n${code}\n#endif"
  init      = <<-C
    // The library needs this call first. It is made once, as the program starts.
    __attribute__((constructor)) static void chassis_init_${name}(void) {
        ${name}();
    }
  C

  results_function = "void ${name}(${params}) {"
  results_param    = "${type} ${name}[${length}]"
  results_store    = "${name}[${index}] = ${value};"
  elements_param   = "const ${type} ${name}[${length}]"
  element          = "${name}[${index}]"

  # Code is often pasted without its flags. Both lines hold for one function only.
  # GCC ignores the standard pragma, and warns of it.
  unfused_before = <<-C
    // The compiler must not fuse a product with a sum, which would round differently.
    #if defined(__GNUC__) && !defined(__clang__)
    __attribute__((optimize("fp-contract=off")))
    #endif
  C
  unfused_inside = "#ifdef __clang__\n#pragma STDC FP_CONTRACT OFF\n#endif"

  unused  = "(void)${name};"
  let     = "${type} ${name} = ${value};"
  declare = "${type} ${name};"
  assign  = "${name} = ${value};"
  return  = "return ${value};"
  if      = "if (${test}) {"
  else_if = "} else if (${test}) {"
  else    = "} else {"
  choose  = "${test} ? ${then} : ${otherwise}"

  truth  = "int"
  true   = "1"
  false  = "0"
  both   = "${x} & ${y}"
  either = "${x} | ${y}"

  format "binary32" {
    type   = "float"
    number = "${digits}f"
    select = "pickf(${test}, ${then}, ${otherwise})"
  }
  format "binary64" {
    type     = "double"
    infinity = "HUGE_VAL"
    nan      = "(double)NAN"
    select   = "pick(${test}, ${then}, ${otherwise})"
  }
  format "binary80" {
    type     = "long double"
    number   = "${digits}L"
    infinity = "HUGE_VALL"
    nan      = "(long double)NAN"
    select   = "pickl(${test}, ${then}, ${otherwise})"
  }

  # The costs are those of instructions. Without these flags, each of the functions is
  # a call, or for sqrt a test and perhaps a call.
  helper "sqrt" {
    also  = ["sqrtf", "sqrtl"]
    flags = ["-fno-math-errno"]
  }
  helper "fma" {
    also  = ["fmaf"]
    flags = ["-mfma"]
    cpu   = "x86.fma"
  }
  helper "floor" {
    also  = ["floorf", "ceil", "ceilf", "trunc", "truncf", "round", "roundf", "nearbyint", "nearbyintf"]
    flags = ["-msse4.1"]
    cpu   = "x86.sse4.1"
  }
  helper "round" { # Clang has this by default.
    also  = ["roundf"]
    flags = ["-fno-trapping-math"]
  }

  # No flag that keeps NaN makes GCC inline these, and a call takes ten times their cost.
  helper "inline_fmin" {
    replaces = "fmin"
    flags    = ["-fno-trapping-math"]
    code     = <<-C
      // fmin, without a call.
      static inline double inline_fmin(double a, double b) {
          double chosen = a < b ? a : b;
          return isnan(b) ? a : chosen;
      }
    C
  }
  helper "inline_fminf" {
    replaces = "fminf"
    flags    = ["-fno-trapping-math"]
    code     = <<-C
      // fminf, without a call.
      static inline float inline_fminf(float a, float b) {
          float chosen = a < b ? a : b;
          return isnan(b) ? a : chosen;
      }
    C
  }
  helper "inline_fmax" {
    replaces = "fmax"
    flags    = ["-fno-trapping-math"]
    code     = <<-C
      // fmax, without a call.
      static inline double inline_fmax(double a, double b) {
          double chosen = a > b ? a : b;
          return isnan(b) ? a : chosen;
      }
    C
  }
  helper "inline_fmaxf" {
    replaces = "fmaxf"
    flags    = ["-fno-trapping-math"]
    code     = <<-C
      // fmaxf, without a call.
      static inline float inline_fmaxf(float a, float b) {
          float chosen = a > b ? a : b;
          return isnan(b) ? a : chosen;
      }
    C
  }

  # To call the Bessel functions directly would reserve their names, which many formulas have for arguments.
  helper "posix_j0" {
    code = <<-C
      // POSIX's j0, by a name that no variable hides. Strict ISO C does not declare it.
      #ifndef __cplusplus
      double j0(double);
      #endif
      static inline double posix_j0(double x) { return j0(x); }
    C
  }
  helper "posix_j1" {
    code = <<-C
      // POSIX's j1, by a name that no variable hides. Strict ISO C does not declare it.
      #ifndef __cplusplus
      double j1(double);
      #endif
      static inline double posix_j1(double x) { return j1(x); }
    C
  }
  helper "posix_y0" {
    code = <<-C
      // POSIX's y0, by a name that no variable hides. Strict ISO C does not declare it.
      #ifndef __cplusplus
      double y0(double);
      #endif
      static inline double posix_y0(double x) { return y0(x); }
    C
  }
  helper "posix_y1" {
    code = <<-C
      // POSIX's y1, by a name that no variable hides. Strict ISO C does not declare it.
      #ifndef __cplusplus
      double y1(double);
      #endif
      static inline double posix_y1(double x) { return y1(x); }
    C
  }

  # The helpers for the significand and the exponent start alike, so a compiler does that step once.
  helper "bitwise_pow2" {
    code = <<-C
      #include <stdint.h>
      #include <string.h>
      // 2^k for t = 1.5 * 2^52 + 1023 + k, if that power is normal.
      static inline double bitwise_pow2(double t) {
          uint64_t bits;
          memcpy(&bits, &t, sizeof bits);
          bits <<= 52;
          memcpy(&t, &bits, sizeof t);
          return t;
      }
    C
  }
  helper "bitwise_negate_odd" {
    code = <<-C
      #include <stdint.h>
      #include <string.h>
      // x, negated where t is odd, for t from 2^52 up to 2^53.
      static inline double bitwise_negate_odd(double x, double t) {
          uint64_t bits, sign;
          memcpy(&bits, &x, sizeof bits);
          memcpy(&sign, &t, sizeof sign);
          bits ^= sign << 63;
          memcpy(&x, &bits, sizeof x);
          return x;
      }
    C
  }
  helper "bitwise_significand" {
    code = <<-C
      #include <stdint.h>
      #include <string.h>
      // The m of x = m * 2^k with 0.70703125 <= m < 1.4140625, for positive normal x.
      static inline double bitwise_significand(double x) {
          uint64_t bits;
          memcpy(&bits, &x, sizeof bits);
          bits += 0x3ff0000000000000 - 0x3fe6a00000000000;
          bits = (bits & 0x000fffffffffffff) + 0x3fe6a00000000000;
          memcpy(&x, &bits, sizeof x);
          return x;
      }
    C
  }
  helper "bitwise_exponent" {
    code = <<-C
      #include <stdint.h>
      #include <string.h>
      // The k of x = m * 2^k with 0.70703125 <= m < 1.4140625, for positive normal x.
      static inline double bitwise_exponent(double x) {
          uint64_t bits;
          memcpy(&bits, &x, sizeof bits);
          bits += 0x3ff0000000000000 - 0x3fe6a00000000000;
          return (double)((int)(bits >> 52) - 1023);
      }
    C
  }
  helper "bitwise_pow2f" {
    code = <<-C
      #include <stdint.h>
      #include <string.h>
      // 2^k for t = 1.5 * 2^23 + 127 + k, if that power is normal.
      static inline float bitwise_pow2f(float t) {
          uint32_t bits;
          memcpy(&bits, &t, sizeof bits);
          bits <<= 23;
          memcpy(&t, &bits, sizeof t);
          return t;
      }
    C
  }
  helper "bitwise_negate_oddf" {
    code = <<-C
      #include <stdint.h>
      #include <string.h>
      // x, negated where t is odd, for t from 2^23 up to 2^24.
      static inline float bitwise_negate_oddf(float x, float t) {
          uint32_t bits, sign;
          memcpy(&bits, &x, sizeof bits);
          memcpy(&sign, &t, sizeof sign);
          bits ^= sign << 31;
          memcpy(&x, &bits, sizeof x);
          return x;
      }
    C
  }
  helper "bitwise_significandf" {
    code = <<-C
      #include <stdint.h>
      #include <string.h>
      // The m of x = m * 2^k with 0.70703125 <= m < 1.4140625, for positive normal x.
      static inline float bitwise_significandf(float x) {
          uint32_t bits;
          memcpy(&bits, &x, sizeof bits);
          bits += 0x3f800000 - 0x3f350000;
          bits = (bits & 0x007fffff) + 0x3f350000;
          memcpy(&x, &bits, sizeof x);
          return x;
      }
    C
  }
  helper "bitwise_exponentf" {
    code = <<-C
      #include <stdint.h>
      #include <string.h>
      // The k of x = m * 2^k with 0.70703125 <= m < 1.4140625, for positive normal x.
      static inline float bitwise_exponentf(float x) {
          uint32_t bits;
          memcpy(&bits, &x, sizeof bits);
          bits += 0x3f800000 - 0x3f350000;
          return (float)((int)(bits >> 23) - 127);
      }
    C
  }

  # Double-double has only a double's range, and quad is done in software. Neither
  # gives the errors or the speed that were measured.
  helper "long" {
    code = <<-C
      #include <float.h>
      #if LDBL_MANT_DIG != 64 || LDBL_MAX_EXP != 16384
      #error "this code needs the 80-bit long double of x86; generate it with --without binary80"
      #endif
    C
  }

  # GCC and Clang turn both ?: and bit masks into jumps, but not a table.
  helper "pickf" {
    code = <<-C
      // test ? a : b, without a jump to mispredict.
      static inline float pickf(int test, float a, float b) {
          const float arms[2] = {a, b};
          return arms[!test];
      }
    C
  }
  helper "pick" {
    code = <<-C
      // test ? a : b, without a jump to mispredict.
      static inline double pick(int test, double a, double b) {
          const double arms[2] = {a, b};
          return arms[!test];
      }
    C
  }
  helper "pickl" {
    code = <<-C
      // test ? a : b, without a jump to mispredict.
      static inline long double pickl(int test, long double a, long double b) {
          const long double arms[2] = {a, b};
          return arms[!test];
      }
    C
  }

  # The keywords of C and C++, and the macros of compilers and of the usual headers.
  reserved = [<<-NAMES
    alignas alignof and and_eq asm auto bitand bitor bool break case catch char char\d+_t class
    co_await co_return co_yield compl concept const const_cast consteval constexpr constinit continue
    decltype default delete do double dynamic_cast else enum explicit export extern false float for
    friend goto if inline int long mutable namespace new noexcept not not_eq nullptr operator or or_eq
    private protected public register reinterpret_cast requires restrict return short signed sizeof
    static static_assert static_cast struct switch template this thread_local throw true try typedef
    typeid typename typeof typeof_unqual union unsigned using virtual void volatile wchar_t while xor xor_eq
    linux unix i386 errno math_errhandling stdin stdout stderr complex imaginary assert
    NULL EOF BUFSIZ NAN SNAN\w* INFINITY MAXFLOAT HUGE\w* EDOM ERANGE EILSEQ NFDBITS \w+_ENDIAN BYTE_ORDER
    (M|FP|FE|FLT|DBL|LDBL|MATH|EXIT|FD|SEEK|CLOCK|CLOCKS|TIME|TIMER|DECIMAL)_[A-Z0-9]\w*
    (RAND|MB_CUR|FILENAME|FOPEN|TMP|SIZE|U?INT\w*|PTRDIFF|WCHAR|WINT|SIG_ATOMIC)_(MIN|MAX|WIDTH)
    W(NOHANG|UNTRACED|STOPPED|EXITED|CONTINUED|NOWAIT) L_(tmpnam|ctermid|cuserid) P_tmpdir HAVE_\w+
  NAMES
  ]

  # What the C library declares, and what compilers know as built in.
  globals = [<<-NAMES
    (c?(a?(sin|cos|tan)h?|exp|log|log10|pow|sqrt|abs)|carg|cimag|creal|conj|cproj|atan2|exp2|exp10|expm1|pow10|log1p|log2|logb|l?logb|ilogb|cbrt|hypot|erfc?|[lt]?gamma|ceil|floor|trunc|l?l?round|roundeven|l?l?rint|nearbyint|fabs|fmod|fdim|fma|fm(ax|in)\w*|remainder|remquo|drem|copysign|nan|next(after|toward|up|down)|frexp|ldexp|modf|scalb(n|ln)?|significand|sincos|finite|[jy][01n]|u?fromfpx?|canonicalize|totalorder\w*|[gs]etpayload\w*|(f|d|f32x?|f64x?)(add|sub|mul|div|sqrt|fma)|signbit|fpclassify)(f|l|f\d+x?|d\d+)?(_r)?
    is(nan|inf|finite|normal|subnormal|zero|canonical|signaling|eqsig|unordered|less\w*|greater\w*)[fl]?
    is(w?(alnum|alpha|blank|cntrl|digit|graph|lower|print|punct|space|upper|xdigit)|ascii) tow?(lower|upper|ascii)
    (v?(f|s|sn|d|as)?(printf|scanf)|f?(get|put)[csw]|(get|put)char|f(open|close|read|write|flush|seek|tell|eof|error|ileno))(_unlocked)?
    (mem|str|stp)n?(cpy|pcpy|move|set|cmp|casecmp|chr|rchr|cat|len|dup|str|c?spn|pbrk|tok|error|ftime|fmon|ptime|to(d|f|q|u?ll?|uq|ld))
    [delmnjs]rand48 s?rand(om)?(_r)? (m|c|re|v|aligned_)alloc alloca free (l|ll|imax)?(abs|div) ato(f|i|l|ll) [efg]cvt
    (local|gm|mk|diff|asc|c|dy)?time clock\w* timespec\w* timeval timezone timegm tm tz(name|set) daylight nanosleep getdate
    main std abort exit atexit system select pselect qsort bsearch (get|put|set|unset|clear)env realpath rpmatch
    remove rename rewind perror getline getdelim ungetc setv?buf tmpfile tmpnam popen pclose FILE fd_set fd_mask
    index rindex bcmp bcopy bzero ffs fork exec[lv][ep]? d?c?gettext offsetof signgam lerp (init|set)state seed48 mblen
    open close read write pause sleep signal raise link pipe access alarm stat wait time a64l l64a
    fe(get|set|clear|raise|test|hold|update)\w+ u(int|long|short) u_(char|int|long|short) \w+_t va_\w+ chassis_\w+
  NAMES
  ]

  driver {
    file  = "program.c"
    build = [
      "cc", "-O2", "-march=native", "-fno-math-errno", "-falign-functions=64",
      "-Werror=implicit-function-declaration", # Such a call would return an int.
      "-o", "program", "program.c",
    ]
    run   = ["./program"]
  }

  # The volatile pointer forbids inlining. Each function has a loop of its own,
  # because a call site that has seen many callees is slower.
  harness_arg  = "(${type})chassis_row[${index}]"
  harness_case = <<-C
    case ${index}: {
        ${type} (*volatile chassis_f)(${types}) = ${name};
        double chassis_start = chassis_now();
        while (chassis_repeats--) {
            const double *chassis_row = chassis_in;
            for (long chassis_i = 0; chassis_i < chassis_n; chassis_i++, chassis_row += ${arity})
                chassis_out[chassis_i] = (double)chassis_f(${args});
        }
        return chassis_now() - chassis_start;
    }
  C
  harness      = <<-C
    #include <stdio.h>
    #include <stdlib.h>
    #include <time.h>

    ${code}

    static double chassis_now(void) {
        struct timespec now;
        clock_gettime(CLOCK_MONOTONIC, &now);
        return 1e9 * (double)(now.tv_sec % (1 << 23)) + (double)now.tv_nsec;
    }

    static double chassis_run(int chassis_case, const double *chassis_in, double *chassis_out,
                              long chassis_n, long chassis_repeats) {
        switch (chassis_case) {
    ${cases}
        }
        abort();
    }

    int main(void) {
        double head[4];
        while (fread(head, sizeof head, 1, stdin) == 1) {
            size_t points = (size_t)head[1], values = points * (size_t)head[2];
            double *in = (double *)calloc(values + 1, sizeof *in), *out = (double *)calloc(points + 1, sizeof *out);
            if (!in || !out || fread(in, sizeof *in, values, stdin) != values) return 1;
            for (size_t i = 0; i <= points; i++) ((volatile double *)out)[i] = 0; // Take the page faults now.
            out[0] = chassis_run((int)head[0], in, out + 1, (long)points, (long)head[3]);
            if (fwrite(out, sizeof *out, points + 1, stdout) != points + 1 || fflush(stdout)) return 1;
            free(in);
            free(out);
        }
        return 0;
    }
  C
}
