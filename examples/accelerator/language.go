package main

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"text/scanner"

	"github.com/chassis-fp/chassis/sdk"
)

var types = map[string]sdk.Format{"f32": {Exp: 8, Sig: 24}, "bf16": {Exp: 8, Sig: 8}}

// kernel is straight-line code. Its registers are the parameters, and then the
// result of each step.
type kernel struct {
	params, result int
	steps          []step
}

type step struct {
	run      sdk.Func
	operands []int
}

func (k *kernel) call(args [][]float64, lanes int) ([]float64, error) {
	registers := slices.Clone(args)
	for _, s := range k.steps {
		var operands [][]float64
		for _, r := range s.operands {
			operands = append(operands, registers[r])
		}
		out := make([]float64, lanes)
		if err := s.run(out, operands); err != nil {
			return nil, err
		}
		registers = append(registers, out)
	}
	return registers[k.result], nil
}

// parser reads kernels such as this one. It keeps its first mistake.
//
//	kernel half(x: bf16) -> f32
//	  let t = widen(x)
//	  ret mul(t, f32(0.5))
//	end
type parser struct {
	scanner.Scanner
	token string
	err   error

	kernel    *kernel
	registers map[string]int
}

func parse(name string, source io.Reader) ([]*kernel, error) {
	p := &parser{}
	p.Init(source).Filename = name
	p.next()
	var kernels []*kernel
	for p.token != "" {
		kernels = append(kernels, p.definition())
	}
	return kernels, p.err
}

// next returns the current token and moves on. After a mistake the text is at its end.
func (p *parser) next() (token string) {
	if token = p.token; p.err == nil {
		p.Scan()
		p.token = p.TokenText()
	}
	return token
}

func (p *parser) fail(format string, args ...any) {
	if p.err == nil {
		p.err, p.token = fmt.Errorf("%v: %s", p.Position, fmt.Sprintf(format, args...)), ""
	}
}

func (p *parser) accept(token string) bool { return p.token == token && p.next() != "" }

func (p *parser) expect(tokens ...string) {
	for _, token := range tokens {
		if !p.accept(token) {
			p.fail("expected %q", token)
		}
	}
}

// list reads items in parentheses.
func (p *parser) list(item func()) {
	p.expect("(")
	for more := p.token != ")"; more; more = p.accept(",") {
		item()
	}
	p.expect(")")
}

func (p *parser) definition() *kernel {
	p.kernel, p.registers = &kernel{}, map[string]int{}
	p.expect("kernel")
	p.next()
	p.list(func() {
		p.registers[p.next()] = p.kernel.params
		p.kernel.params++
		p.expect(":")
		p.next()
	})
	p.expect("-", ">")
	p.next()
	for p.accept("let") {
		name := p.next()
		p.expect("=")
		p.registers[name] = p.expression()
	}
	p.expect("ret")
	p.kernel.result = p.expression()
	p.expect("end")
	return p.kernel
}

// expression adds the steps of an expression, and returns its register.
func (p *parser) expression() int {
	name := p.next()
	if register, ok := p.registers[name]; ok {
		return register
	}
	var s step
	var err error
	if format, ok := types[name]; ok {
		p.list(func() { s.run, err = p.constant(format) })
	} else if s.run, err = instruction(name); err == nil {
		p.list(func() { s.operands = append(s.operands, p.expression()) })
	}
	if err != nil {
		p.fail("%v", err)
	} else if _, isConstant := types[name]; s.run == nil || !isConstant && len(s.operands) == 0 {
		p.fail("%s needs an operand", name)
	}
	p.kernel.steps = append(p.kernel.steps, s)
	return p.kernel.params + len(p.kernel.steps) - 1
}

func (p *parser) constant(format sdk.Format) (sdk.Func, error) {
	text := p.next()
	if text == "-" {
		text += p.next()
	}
	value, err := strconv.ParseFloat(text, 64)
	return func(out []float64, _ [][]float64) error {
		for i := range out {
			out[i] = format.Round(value)
		}
		return nil
	}, err
}
