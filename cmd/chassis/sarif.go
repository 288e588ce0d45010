package main

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"net/url"
	"path/filepath"
	"strings"
)

type object = map[string]any

// In a message of SARIF, brackets make a link and braces a placeholder.
var sarifText = strings.NewReplacer(`\`, `\\`, "[", `\[`, "]", `\]`, "{", "{{", "}", "}}")

func sarifMessage(text string) object { return object{"text": sarifText.Replace(text)} }

// writeSARIF writes a log of SARIF 2.1.0. It offers no fix to apply, since a replacement may need brackets or an import.
func writeSARIF(out *bytes.Buffer, found *survey, _ style) error {
	const rule = "loses-accuracy"
	results, notifications := []object{}, []object{}
	for _, a := range found.Findings {
		uri := url.URL{Path: filepath.ToSlash(a.File)}
		if filepath.IsAbs(a.File) {
			uri.Scheme = "file"
		}
		results = append(results, object{
			"ruleId": rule, "level": "warning",
			"message": sarifMessage(fmt.Sprintf("%s %s: the result is %s, and should be %s. Write %s.", a.Expression, lossText(a), a.Got, a.Want, replacementText(a))),
			"locations": []object{{"physicalLocation": object{
				"artifactLocation": object{"uri": uri.String()},
				"region":           object{"startLine": a.Line, "startColumn": a.Column, "endLine": a.EndLine, "endColumn": a.EndColumn},
			}}},
			// A finding stays the same while lines come and go above it.
			"partialFingerprints": object{"expression/v1": fmt.Sprintf("%x", sha256.Sum256([]byte(a.Function+"\n"+a.Expression)))},
			"properties":          object{"replacement": a.Replacement, "where": a.Where, "input": a.Input, "errorBits": a.ErrorBits, "meanErrorBits": a.MeanErrorBits},
		})
	}
	for _, message := range found.Errors {
		notifications = append(notifications, object{"level": "error", "message": sarifMessage(message)})
	}
	for _, gap := range found.Gaps {
		notifications = append(notifications, object{"level": "warning", "message": sarifMessage(gap)})
	}
	return writeJSON(out, object{
		"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0",
		"runs": []object{{
			"tool": object{"driver": object{"name": "Chassis", "version": buildVersion(), "rules": []object{{
				"id":               rule,
				"shortDescription": sarifMessage("An expression loses accuracy on ordinary inputs, and has a short replacement."),
			}}}},
			"columnKind":  "unicodeCodePoints",
			"invocations": []object{{"executionSuccessful": len(found.Errors) == 0, "toolExecutionNotifications": notifications}},
			"results":     results,
		}},
	})
}
