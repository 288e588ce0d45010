//go:build !race

package main

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// TestThePage is one visit, since starting the browser takes as long as several of its steps.
func TestThePage(t *testing.T) {
	t.Parallel()
	s := serve(t, "--target", "c", "--target", "arith", "--target", "python")
	b := openTab(t)
	b.do(chromedp.Navigate(s.url))
	b.await("#notice", "Paste a formula")
	b.screenshot("empty")
	for _, step := range []struct {
		name string
		run  func(tab)
	}{
		{"from a paste to a link", pasteToLink}, {"own program and two targets", ownAndCompared}, {"code", pastedCode},
		{"mistakes and markup", mistakesAndMarkup}, {"examples", examples},
	} {
		require.True(t, t.Run(step.name, func(t *testing.T) { step.run(tab{t, b.ctx}) }))
	}

	require.NoError(t, s.Cancel())
	require.NoError(t, s.Wait())
	b.paste("source", "x")
	b.await("#notice", "The server does not answer")
}

func (b tab) lines(kind string) []string {
	b.Helper()
	return evaluate[[]string](b, "[...document.querySelectorAll('.line.%s')].map((line) => line.getAttribute('points'))", kind)
}

func (b tab) valueOf(name string) string {
	b.Helper()
	return evaluate[string](b, "document.forms[0].elements[%q].value", name)
}

func pasteToLink(b tab) {
	const formula = "sqrt(x + 1) - sqrt(x)"
	evaluate[bool](b, `window.shown = new Set();
		new MutationObserver(() => shown.add(document.querySelector(".program strong")?.textContent.split(" ")[0] ?? "nothing"))
			.observe(document.querySelector("main"), { childList: true, subtree: true }); true`)
	b.paste("source", formula)
	b.await(".program strong", "Recommended")
	assert.Equal(b, []string{"nothing", "Input", "Recommended"}, evaluate[[]string](b, "[...shown]"), "the input is shown before the search ends")
	assert.Contains(b, b.texts(".finding p")[0], "Line 1, column 1: cancellation")
	assert.Equal(b, formula, b.texts(".finding mark")[0])

	everywhere := b.lines("input")
	b.press(`[name="min.x"]`, "1"+kb.Tab+"1e12")
	b.await("details pre", "1 <= x <= 1e12")
	assert.NotEqual(b, everywhere, b.lines("input"))

	b.click(".copy")
	b.await(".copy", "Copied")
	printed, err := exec.Command("chassis", "-e", formula, "--pre", "1 <= x <= 1e12", "--format", "code").Output()
	require.NoError(b, err)
	assert.Equal(b, string(printed), evaluate[string](b, "navigator.clipboard.readText()"))

	recommended, line := b.texts(".code"), b.lines("best")
	b.click(".point.other")
	b.await(".program strong", "Program ")
	clicked := b.texts(".code")
	assert.NotEqual(b, recommended, clicked)
	assert.Empty(b, b.lines("best"))
	assert.Len(b, b.lines("other"), 1)
	assert.NotEqual(b, line, b.lines("other"))

	assert.True(b, evaluate[bool](b, "document.activeElement.matches('.point')"), "the arrows go on from a click")
	b.press(".point[tabindex]", kb.ArrowRight+kb.ArrowRight+kb.ArrowLeft)
	picked := b.texts(".code")
	assert.NotEqual(b, clicked, picked)

	link := evaluate[string](b, "location.href")
	b.do(chromedp.Navigate("about:blank"), chromedp.Navigate(link))
	b.await(".code", picked[0])
	assert.Equal(b, []string{formula, "1", "1e12"}, []string{b.valueOf("source"), b.valueOf("min.x"), b.valueOf("max.x")})
}

func ownAndCompared(b tab) {
	b.paste("own", "0.5/sqrt(x)")
	b.await(".key.own", "Your program")
	b.press("[aria-label=Program]", "Rec")
	b.await(".program strong", "Recommended")
	b.screenshot("wide")
	b.click(".point.own")
	b.await(".program strong", "Your program")
	assert.Regexp(b, `worst (49|5\d)\.`, b.texts(".program .bar")[0], "it is measured against the formula, from which it is far at 1")
	assert.Len(b, b.lines("own"), 1)

	b.press("[name=versus]", "arith")
	b.await("section + section h3", "arith")
	assert.Len(b, b.lines("own"), 2)
	assert.True(b, evaluate[bool](b, "((s) => s[0].offsetTop === s[1].offsetTop)(document.querySelectorAll('section'))"), "they are side by side")
	b.send("Emulation.setEmulatedMedia", fields{"features": []fields{{"name": "prefers-color-scheme", "value": "dark"}}})
	b.screenshot("compared")
	b.send("Emulation.setEmulatedMedia", fields{})

	b.do(chromedp.EmulateViewport(360, 740))
	assert.True(b, evaluate[bool](b, "document.documentElement.scrollWidth <= document.documentElement.clientWidth"), "a narrow screen does not scroll sideways")
	b.screenshot("narrow")
	b.do(chromedp.EmulateViewport(1360, 900))
}

// startAfresh follows a link to the empty state.
func (b tab) startAfresh() {
	b.Helper()
	evaluate[string](b, "location.hash = ''")
	b.await("#notice", "Paste a formula")
}

func pastedCode(b tab) {
	b.startAfresh()
	b.paste("source", "def half(a): return a / 2\ndef gap(u, v): return half(u) - v")
	b.await(".code", "def gap(u, v)")
	assert.Equal(b, []string{"≤ u ≤", "≤ v ≤"}, b.texts("#ranges code"))
	b.press("[name=index]", "half")
	b.await(".code", "def half(a)")
	b.press("[name=target]", "c")
	b.await(".code", "double half(double a)")

	b.paste("source", "double gap(const double u[2]) { return u[1] - u[0]; }")
	b.await("#ranges", "u[1]")
	b.paste("max.u[1]", "pi/2")
	b.await("details pre", "u[1] <= ")
}

func mistakesAndMarkup(b tab) {
	const markup = `<img src=x onerror=alert(1)></section><b>`
	b.paste("source", `(FPCore (x) :name "`+markup+`" (+ x 1))`)
	b.await("details pre", markup)
	assert.Equal(b, []string{markup}, b.texts("#name"))
	b.paste("own", "x + y")
	b.await(".error", `In your program, line 1, column 5: unknown variable "y"`)
	assert.Len(b, b.texts(".code"), 1, "the rest of the result stays")
	b.screenshot("error")
	b.press("[name=goal]", kb.End)
	b.await("#notice", "Give the worst error allowed")
	b.paste("limit", "1e-30")
	b.await(".error", "no program keeps within")
	assert.Contains(b, b.texts(".program strong")[0], "Nearest")
	b.screenshot("missed")
	b.paste("source", "sqtr(x) # "+markup)
	b.await("#notice", `unknown function "sqtr"; did you mean "sqrt"?`)
	assert.Contains(b, b.texts("#notice pre")[0], markup)
	assert.Empty(b, b.texts("img, b"))
}

func examples(b tab) {
	for i, title := range b.texts("nav a") {
		b.startAfresh()
		b.press("nav a", strings.Repeat(kb.Tab, i)+kb.Enter)
		b.await(".program strong", "Recommended")
		assert.Empty(b, b.texts(".error"), title)
		b.screenshot(title)
		switch title {
		case "A budget":
			assert.Contains(b, b.texts(".program p")[0], "It keeps within the budget")
		case "A proof":
			assert.Contains(b, b.texts(".proof p")[0], "Proved by analysis: absolute error ≤ ")
		}
	}
}
