package main

import (
	"go/format"
	"regexp"
	"strings"
)

var (
	signature = regexp.MustCompile(`(?m)^func \w+\([^)]*`)
	// Only a call with two results assigns two variables, and it always follows their declarations.
	pair = regexp.MustCompile(`var \w+ \w+\s+var \w+ \w+\s+(\w+, \w+) = `)
)

// tidy does what gofmt does, and takes the short forms that a person would.
func tidy(sources []string) ([]string, error) {
	tidied := make([]string, len(sources))
	for i, source := range sources {
		source = pair.ReplaceAllString(source, "$1 := ")
		text, err := format.Source([]byte(signature.ReplaceAllStringFunc(source, shareTypes)))
		if err != nil {
			return nil, err
		}
		tidied[i] = string(text)
	}
	return tidied, nil
}

func shareTypes(head string) string {
	params := strings.Split(head, ", ")
	for i := range params[1:] {
		if _, kind, typed := strings.Cut(params[i+1], " "); typed {
			params[i] = strings.TrimSuffix(params[i], " "+kind)
		}
	}
	return strings.Join(params, ", ")
}
