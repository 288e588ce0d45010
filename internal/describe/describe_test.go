package describe

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/protocol"
	"github.com/chassis-fp/chassis/internal/target"
)

const base = `
language "c" {
  function = "${type} ${name}(${params}) {"
  let      = "${type} ${name} = ${value};"
  return   = "return ${value};"
  flags    = ["-lm"]
  helper "aid" { file = "aid.h" }
}
target "base" {
  formats = { binary64 = "", binary32 = "f" }
  if_cost = 3
  language "c" {}
  operators {
    names = ["sin", "pow", "neg"]
    link  = "${name}${suffix}"
    cost  = { binary64 = 9, binary32 = 7 }
  }
  operator "-" { emit = "${x} - ${y}" }
}
target "other" {
  formats = [binary64]
  operator "sin" { cost = 2 }
  operator "cos" {}
}`

// resolve reads the target "t" from a plain file, with base installed.
func resolve(text string) (*target.Target, error) {
	installed, err := Parse(Embedded([]*protocol.File{
		{Name: "aid.h", Text: []byte("int aid;")}, {Name: "base.hcl", Text: []byte(base)},
	}, "/plugins/base", "/plugins")...)
	if err != nil {
		return nil, err
	}
	bundle, err := Parse(&Source{File: diag.File{Name: "t.hcl", Text: text}, Folder: "/vendor"})
	if err != nil {
		return nil, err
	}
	return bundle.Resolve("t", func(name string) (*Bundle, error) {
		if name != "" && !installed.Has(name) {
			return nil, diag.Unknown(diag.Span{}, "target", name, installed.Names())
		}
		return installed, nil
	})
}

func operators(t *testing.T, text string) (*target.Target, map[string]*target.Operator) {
	resolved, err := resolve(text)
	require.NoError(t, err)
	byKey := map[string]*target.Operator{}
	for _, op := range resolved.Operators {
		byKey[op.Key()] = op
	}
	return resolved, byKey
}

func TestATargetCombinesOverridesAndRemoves(t *testing.T) {
	resolved, ops := operators(t, `target "t" {
  extends = ["base", "other"]
  remove  = ["neg"]
  library = "lib/libv.so"
  formats = [binary32]
  operator "sin" { cost = 1 }
  operator "pow" { link = "v_pow" }
  language "c" { flags = ["-L${folder}"] }
}`)
	assert.Len(t, ops, 7)
	assert.Contains(t, ops, "-(binary64, binary64) binary64", "subtraction is not negation")
	assert.Nil(t, ops["sin(binary64) binary64"].Link, "the later base wins")

	sin, pow := ops["sin(binary32) binary32"], ops["pow(binary32, binary32) binary32"]
	assert.Equal(t, []any{1.0, "/plugins/base", "sinf(a)"}, []any{sin.Cost, sin.Link.Plugin, sin.Emit.Fill("a")})
	assert.Equal(t, []any{true, "/vendor/lib/libv.so", "v_pow(a, b)"}, []any{pow.CostUnknown, pow.Link.Library, pow.Emit.Fill("a", "b")})
	assert.Equal(t, 9.0, ops["pow(binary64, binary64) binary64"].Cost)
	assert.Equal(t, []string{"-L/vendor", "-lm"}, resolved.Language.Flags)
	assert.Equal(t, "int aid;", resolved.Language.Helpers[0].Code)
}

func TestAFamilyHasAnOperatorForEachNameAndFormat(t *testing.T) {
	_, ops := operators(t, `target "t" {
  worker = ["./sim", "${folder}"]
  language "c" {}
  operators {
    names   = { asin = "arcsin", atan2 = "arctan2" }
    formats = { bfloat16 = "_b", "(float 4 8)" = "_8" }
    as      = "fast_${name}"
    link    = "${name}${suffix}"
    ulps    = 5
  }
}`)
	assert.Len(t, ops, 4)
	op := ops["fast_arctan2((float 4 8), (float 4 8)) (float 4 8)"]
	assert.Equal(t, "(atan2 x0 x1)", op.Meaning.String())
	assert.Equal(t, "arctan2_8", op.Link.Name)
	assert.Equal(t, []string{"/vendor/sim", "/vendor"}, op.Link.Worker)
	assert.True(t, op.Approximate())
}

func TestAnotherMeaningDropsAnInheritedDomain(t *testing.T) {
	_, ops := operators(t, `target "u" {
  formats = [binary64]
  language "c" {}
  operators {
    names  = ["pow2", "kept"]
    args   = [t]
    approx = exp2(t)
    domain = t > 0
    emit   = "shift(${t})"
  }
}
target "t" {
  extends = ["u"]
  formats = [binary64]
  operator "pow2" { approx = x * x }
  operator "kept" { approx = exp2(t) }
}`)
	assert.Nil(t, ops["pow2(binary64) binary64"].Domain)
	assert.Equal(t, "pow2(a)", ops["pow2(binary64) binary64"].Emit.Fill("a"))
	assert.NotNil(t, ops["kept(binary64) binary64"].Domain)
}

func TestATableIsFurtherArguments(t *testing.T) {
	_, ops := operators(t, `target "t" {
  formats = [binary32]
  language "c" {}
  operator "pick" {
    table  = 4
    approx = 2 * table[x % 4]
    emit   = "pick(${args}, {${table_low}}, {${table_high}}, {${table}})"
  }
}`)
	op := ops["pick(binary32, binary32[4]) binary32"]
	require.Len(t, op.Args, 5)
	assert.Equal(t, "pick(x, {a, b}, {c, d}, {a, b, c, d})", op.Emit.Fill("x", "a", "b", "c", "d"))
	assert.Equal(t, 60.0, op.Meaning.Compute(op.Result, func(k int) float64 { return []float64{6.5, 10, 20, 30, 40}[k] }))
}

func TestNewCodeDiscardsTheWaysToWorkInPlace(t *testing.T) {
	for change, want := range map[string]string{`cost = 1`: "sub(a, b, c); a -= b", `emit = "minus(${args})"`: "; "} {
		_, ops := operators(t, `target "u" {
  extends = ["base"]
  formats = [binary64]
  operator "-" {
    into   = "sub(${args}, ${out})"
    update = "${x} -= ${y}"
  }
}
target "t" {
  extends = ["u"]
  formats = [binary64]
  operator "-" { `+change+` }
}`)
		op := ops["-(binary64, binary64) binary64"]
		assert.Equal(t, want, op.Into.Fill("a", "b", "c")+"; "+op.Update.Fill("a", "b"))
	}
}

func TestAMeaningIsExact(t *testing.T) {
	resolved, ops := operators(t, `target "t" {
  language "c" {}
  operator "f" {
    args    = { b = float(5, 16), a = binary64 }
    returns = binary32
    approx  = a < 0.1 ? -1 / 3 : b * PI
    domain  = !(a == b) && fabs(a) <= 1e3
  }
}`)
	op := ops["f(binary16, binary64) binary32"]
	assert.Equal(t, "(if (< x1 1/10) -1/3 (* x0 PI))", op.Meaning.String())
	assert.Equal(t, "(and (not (== x1 x0)) (<= (fabs x1) 1000))", op.Domain.String())
	assert.Len(t, resolved.LiteralCost, 3)
}

func TestWhatAToolChainDoesGoesWithTheLink(t *testing.T) {
	_, ops := operators(t, `target "u" {
  extends = ["base"]
  operator "pow" {
    formats   = [binary64, binary32]
    folds     = true
    shortcuts = [{ y = -1, is = 1 / x }, { x = power_of_two }]
  }
}
target "t" {
  extends = ["u"]
  library = "libv.so"
  operator "pow" {
    formats = [binary32]
    link    = "v_pow"
  }
}`)
	kept, relinked := ops["pow(binary64, binary64) binary64"], ops["pow(binary32, binary32) binary32"]
	require.Len(t, kept.Shortcuts, 2)
	first := kept.Shortcuts[0]
	assert.Equal(t, []any{true, 1, -1.0, "(/ 1 x0)"}, []any{kept.Folds, first.Arg, first.Value, first.Is.String()})
	assert.Equal(t, target.Shortcut{PowerOfTwo: true}, kept.Shortcuts[1])
	assert.False(t, relinked.Folds)
	assert.Nil(t, relinked.Shortcuts)
}

func TestAFlagForInstructionsNeedsThemHere(t *testing.T) {
	defer func(has bool) { features["x86.fma"] = has }(features["x86.fma"])
	for has, want := range map[bool][]string{true: {"-mfma"}, false: nil} {
		features["x86.fma"] = has
		resolved, _ := operators(t, `target "t" {
  extends = ["base"]
  language "c" {
    helper "aid" {
      flags = ["-mfma"]
      cpu   = "x86.fma"
    }
  }
}`)
		assert.Equal(t, want, resolved.Language.Helpers[0].Flags)
	}
}

func TestANewFunctionTemplateDiscardsTheLinesAroundTheOld(t *testing.T) {
	for change, want := range map[string]target.Template{`end = "}"`: "#pragma", `function = "extern ${name}"`: ""} {
		resolved, _ := operators(t, `target "u" {
  extends = ["base"]
  language "c" { unfused_before = "#pragma" }
}
target "t" {
  extends = ["u"]
  language "c" { `+change+` }
}`)
		assert.Equal(t, want, resolved.Language.Template("unfused_before", ieee.Binary64))
	}
}

// Each mistake is marked with « and ».
func TestAMistakeIsMarked(t *testing.T) {
	inTarget := func(text string) string {
		return "target \"t\" {\nextends = [\"base\"]\nformats = [binary64]\n" + text + "\n}"
	}
	inOperator := func(text string) string { return inTarget("operator \"f\" {\n" + text + "\n}") }
	for text, cause := range map[string]string{
		`version = «2»`:                       "has version 2",
		`«targte» "t" {}`:                     `did you mean "target"?`,
		`target "t" { extends = [«"bsae"»] }`: `unknown target "bsae"; did you mean "base"?`,
		`target "t" { extends = «"base"» }`:   "expected a list",
		`«target "t"» {}`:                     "has no language",
		`target "t" { if_cost = «}»`:          "invalid expression",

		"target \"t\" {}\n«target \"t\"» {}":                                       "defined twice",
		"target \"t\" { extends = [\"u\"] }\ntarget \"u\" { extends = [«\"t\"»] }": "import cycle: t extends u extends t",

		inTarget(`init = «["start"]»`):                                                            "init needs a library",
		inTarget(`flush_to_zero = «binary32»`):                                                    "true, false or a list of formats",
		inTarget(`flush_to_zero = [«binary80»]`):                                                  "does not apply to binary80",
		inTarget("operator \"sin\" {\nopaque = «true»\n}"):                                        "sin has a meaning in FPCore",
		inTarget("«operator \"f\"» {\nresult \"a\" { approx = x }\n}"):                            "no result block, or two",
		inOperator("«result \"a\"» { approx = x }\nresult \"b\" { approx = -x }"):                 "or each result has",
		inOperator("emit = \"f()\"\n«result \"x\"» { approx = x }\nresult \"b\" { approx = -x }"): "that no argument has",
		inOperator(`opaque = «true»`):                                                             "needs a link or a reference",
		inOperator("approx = x\nopaque = «true»"):                                                 "not both",
		inOperator("args = [a, b, c, d]\nopaque = «true»"):                                        "takes 1 to 3 arguments",
		inOperator("opaque = true\n«reference» {}"):                                               "a reference needs a link",
		inOperator("approx = x\n«reference» {}"):                                                  "only an opaque operator has a reference",
		inOperator("approx = x\nabs_error = «1e-7»"):                                              "needs a link",
		inOperator("approx = x\ndomain = «{ binary32 = x > 0 }»"):                                 "domain has no entry for binary64",
		inOperator("approx = x\nlanes = «4»"):                                                     "lanes needs a link",
		inOperator("approx = x\nlibrary = \"l\"\nlink = \"f\"\nlanes = «16»"):                     "2, 4 or 8 doubles",
		inOperator("approx = x\nlibrary = \"l\"\nlink = \"f\"\nlanes = «{ binary32 = 8 }»"):       "lanes has no entry for binary64",
		inOperator("approx = x\nlibrary = \"l\"\nlink = \"f\"\ninit = [«\"go(); evil\"»]"):        "is not a symbol",

		inTarget(`«if_cots» = 1`):                         `did you mean "if_cost"?`,
		inTarget(`if_cost = «-1»`):                        "cannot be negative",
		inTarget(`conditionals = «"simd"»`):               `not "simd"`,
		inTarget(`remove = [«"sine"»]`):                   `did you mean "sin"?`,
		inTarget(`literal_cost = { «binray64» = 1 }`):     `did you mean "binary64"?`,
		inTarget(`«operator "f"» {}`):                     "has no meaning",
		inTarget(`«operator "let"» { approx = x }`):       "cannot name an operator",
		inTarget(`«operator "sin"» { args = [x, y] }`):    "sin takes 1 argument in FPCore",
		inTarget(`«operator "+"» {}`):                     "needs a template",
		inTarget(`operator "sin" { approx = «cos(x)» }`):  "another meaning",
		inTarget(`operator "exp" { link = «"e"» }`):       "no library",
		inTarget(`operator "exp" { ulps = «100» }`):       "needs a link",
		inTarget(`operator "exp" { emit = "e(${«y»})" }`): `unknown name "y"`,
		inTarget(`language "c" { «lett» = "" }`):          `did you mean "let"?`,
		inTarget(`language "d" { extends = «"e"» }`):      "unknown language",
		inTarget(`language "c" { reserved = [«"a("»] }`):  "error parsing regexp",

		inTarget(`operator "exp" { worst_ulps = «0» }`):                              "cannot be under 0.5",
		inTarget(`operator "exp" { moderate = «{ up_to = 1, ulps = 1 }» }`):          "needs worst_ulps",
		inTarget("operator \"exp\" {\nworst_ulps = 2\nmoderate = «{ ulps = 1 }»\n}"): "needs a size and an error",
		inTarget("operator \"exp\" {\nworst_ulps = 2\nmoderate = { «upto» = 1 }\n}"): `did you mean "up_to"?`,
		inTarget("operator \"exp\" {\nworst_ulps = 2\nieee = «true»\n}"):             "cannot have an error of 2 ulps",

		inTarget("language \"c\" {\nhelper \"h\" { file = «\"../h\"» }\n}"):        "not in the description's folder",
		inTarget("operator \"sin\" { cost = 1 }\noperator \"sin\" { cost = «2» }"): "already has its cost",

		inTarget("language \"c\" {\nhelper \"h\" { cpu = «\"x86.fmaa\"» }\n}"): `did you mean "x86.fma"?`,

		inOperator("table = «6»\napprox = x"):                        "a power of two from 2 to 32",
		inOperator("table = «64»\napprox = x"):                       "a power of two from 2 to 32",
		inOperator("approx = «table[x]»"):                            "no such table",
		inOperator("table = 2\napprox = «table»"):                    `undeclared argument "table"`,
		inOperator("table = 2\napprox = x\ndomain = «table[x]» > 0"): "no such table",

		inTarget(`operator "pow" { shortcuts = [«{ is = x }»] }`):                    "the value of one argument",
		inTarget(`operator "pow" { shortcuts = [«{ x = 1, y = 1 }»] }`):              "the value of one argument",
		inTarget(`operator "pow" { shortcuts = [{ «z» = 1 }] }`):                     `unknown argument "z"`,
		inTarget(`operator "pow" { shortcuts = [{ y = «even» }] }`):                  "expected a number",
		inTarget(`operator "pow" { shortcuts = [{ y = «0.1» }] }`):                   "not exact",
		inTarget(`operator "pow" { shortcuts = [{ y = 1, is = «x > 0 ? x : 0» }] }`): "cannot have a conditional",

		inOperator(`approx = 1 / «y»`):                                              `undeclared argument "y"`,
		inOperator(`approx = «x-1»`):                                                `undeclared argument "x-1"`,
		inOperator(`approx = «sqr»(x)`):                                             `did you mean "sqrt"?`,
		inOperator(`approx = «pow(x)»`):                                             "takes 2 arguments",
		inOperator(`approx = «"1 / x"»`):                                            "expected a formula",
		inOperator(`approx = x * «1e999999»`):                                       "past the limit",
		inOperator("approx = x\ndomain = «0 < x» < 1"):                              "expected a number, not a condition",
		inOperator("approx = x\ncost = «-0.5»"):                                     "cannot be negative",
		inOperator(`returns = «float(15, 128)»`):                                    "bits of exponent",
		inTarget(`language "c" { line_length = «10» }`):                             "from 72 up",
		inTarget(`language "c" { tidy = «true» }`):                                  "needs a plugin in Go",
		inTarget("language \"c\" {\nformat \"binary64\" { constants = [«PI»] }\n}"): "has no value",
		inOperator(`args = [x, «x»]`):                                               "two arguments named",
	} {
		before, rest, _ := strings.Cut(text, "«")
		marked, after, _ := strings.Cut(rest, "»")
		_, err := resolve(before + marked + after)
		var mistake *diag.Error
		if assert.ErrorAs(t, err, &mistake, text) {
			assert.Contains(t, mistake.Cause, cause, text)
			assert.Equal(t, []any{len(before), marked}, []any{mistake.Span.Start, mistake.Span.Text()}, text)
		}
	}
}

func TestDeepNestingIsRefused(t *testing.T) {
	for _, sign := range []string{"(", "-", "x ? x : "} {
		_, err := resolve("version = " + strings.Repeat(sign, maxSigns+1))
		assert.ErrorContains(t, err, "past the limit")
	}
}

func TestCostsAreReadAsWritten(t *testing.T) {
	costs := &Costs{
		Target: "t", Overheads: map[string]float64{"call_cost": 1.5},
		Literals:  map[ieee.Format]float64{ieee.Binary32: 0.25, {Exp: 4, Sig: 4}: 1},
		Operators: map[string]float64{"sin(binary32) binary32": 1e-7, "gone(binary32) binary32": 1},
		Window:    96, Latencies: map[string]float64{"sin(binary32) binary32": 4}, Issues: map[string]float64{"sin(binary32) binary32": 1e-8},
		Cases: map[string]*[target.Cases]float64{"sin(binary32) binary32": {target.Huge: 80, target.Tiny: 2}},
	}
	path := filepath.Join(t.TempDir(), "costs.hcl")
	require.NoError(t, os.WriteFile(path, costs.HCL(), 0o600))
	read, err := ReadCosts(path, "t")
	require.NoError(t, err)
	assert.Equal(t, costs, read)

	resolved, _ := operators(t, `target "t" { extends = ["base"] }`)
	read.Apply(resolved)
	assert.Equal(t, []float64{3, 1.5, 0.25, 9, 1e-7}, []float64{
		resolved.IfCost, resolved.CallCost, resolved.LiteralCost[ieee.Binary32], resolved.Operators[0].Cost, resolved.Operators[1].Cost,
	})
	assert.Equal(t, 96.0, resolved.Window)
	assert.Equal(t, target.Timing{Latency: 4, Issue: 1e-8, Cases: costs.Cases["sin(binary32) binary32"]}, resolved.Operators[1].Timing)

	(&Costs{Overheads: costs.Overheads, Operators: costs.Operators}).Apply(resolved)
	assert.Zero(t, resolved.Window)
	assert.Zero(t, resolved.Operators[1].Timing, "a cost in another unit must not meet the old timing")
}

func TestMistakesInTimingAreNamed(t *testing.T) {
	for attribute, want := range map[string]string{
		`window = 0`:                         "at least one operation",
		`case_costs = { f = { large = 1 } }`: `unknown case "large"`,
		`case_costs = { f = { huge = 0 } }`:  "must be positive",
		`case_costs = ["f"]`:                 "its cost in each case",
		`latencies = { f = -1 }`:             "cannot be negative",
	} {
		path := filepath.Join(t.TempDir(), "costs.hcl")
		require.NoError(t, os.WriteFile(path, []byte("version = 1\ncosts \"t\" {\n"+attribute+"\n}\n"), 0o600))
		_, err := ReadCosts(path, "t")
		assert.ErrorContains(t, err, want, attribute)
	}
}

func FuzzResolve(f *testing.F) {
	f.Add(strings.Replace(base, `"other"`, `"t"`, 1))
	f.Add(`target "t" {
  extends = ["base"]
  library = "libv.so"
  remove  = [binary32]
  operator "f" {
    args    = { b = float(5, 16), a = binary64 }
    returns = binary32
    approx  = a < 0.1 ? -1 / 3 : fma(b, PI, a % 2)
    domain  = !(a == b) || isnan(a)
    link    = "${name}"
    emit    = "f(${a}, ${b})"
    cost    = { binary32 = 1 }
  }
  language "d" {
    extends = "c"
    format "binary16" { type = "half" }
    driver { run = [folder] }
  }
}
costs "t" { operators = { "sin(binary64) binary64" = 1 } }`)
	f.Fuzz(func(t *testing.T, text string) {
		resolved, err := resolve(text)
		var mistake *diag.Error
		if errors.As(err, &mistake) {
			assert.NotEmpty(t, mistake.Error())
		} else if err == nil {
			assert.NotEmpty(t, resolved.Operators)
		}
	})
}
