package main

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"time"
)

// run answers a driver's requests, which docs/hcl.md describes, with the kernels of a file.
func run(path string, in io.Reader, out io.Writer) error {
	source, err := os.Open(path)
	if err != nil {
		return err
	}
	defer source.Close()
	kernels, err := parse(path, source)
	for err == nil {
		err = answer(kernels, in, out)
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

func answer(kernels []*kernel, in io.Reader, out io.Writer) error {
	var head [4]float64
	if err := binary.Read(in, binary.LittleEndian, &head); err != nil {
		return err
	}
	index, lanes, arity, repeats := int(head[0]), int(head[1]), int(head[2]), int(head[3])
	if index < 0 || index >= len(kernels) || kernels[index].params != arity {
		return fmt.Errorf("there is no kernel %d with %d parameters", index, arity)
	}
	rows := make([]float64, lanes*arity)
	if err := binary.Read(in, binary.LittleEndian, rows); err != nil {
		return err
	}
	args := make([][]float64, arity)
	for i, x := range rows {
		args[i%arity] = append(args[i%arity], x)
	}

	var results []float64
	start := time.Now()
	for range max(repeats, 1) {
		var err error
		if results, err = kernels[index].call(args, lanes); err != nil {
			return err
		}
	}
	return binary.Write(out, binary.LittleEndian, append([]float64{float64(time.Since(start))}, results...))
}
