//go:build !race

// The command under test is another process, so the race detector would only compile the browser's driver again.

package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"
)

var screenshots = flag.String("screenshots", "", "save pictures of the page of chassis serve in this `folder`")

// tab is a page in real Chromium, which is used with the mouse and the keyboard.
type tab struct {
	*testing.T
	ctx context.Context
}

func openTab(t *testing.T) tab {
	t.Helper()
	path, err := exec.LookPath("chromium")
	if err != nil {
		path, err = exec.LookPath("chromium-browser")
	}
	require.NoError(t, err, "the page is tested in Chromium, which make setup installs")
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(cancel)
	// The defaults switch background networking off, and the sandbox only for root.
	ctx, cancel = chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-component-update", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	b := tab{t, ctx}
	b.do(chromedp.EmulateViewport(1360, 900))
	_, err = chromedp.CallBrowser(ctx, cdp.Command[fields, struct{}]{Method: "Browser.grantPermissions"}, fields{"permissions": []string{"clipboardReadWrite", "clipboardSanitizedWrite"}})
	require.NoError(t, err)
	return b
}

type fields = map[string]any

// send gives the tab a command of the DevTools protocol.
func (b tab) send(method string, params fields) {
	b.Helper()
	_, err := chromedp.Call(b.ctx, cdp.Command[fields, struct{}]{Method: method}, params)
	require.NoError(b, err)
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	require.NoError(b, chromedp.Do(b.ctx, steps...))
}

func evaluate[T any](b tab, format string, args ...any) T {
	b.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](fmt.Sprintf(format, args...), chromedp.EvalAwaitPromise))
	require.NoError(b, err)
	return value
}

// texts has the text of each element that matches.
func (b tab) texts(selector string) []string {
	b.Helper()
	return evaluate[[]string](b, "[...document.querySelectorAll(%q)].map((node) => node.textContent)", selector)
}

// await waits until an element has some text, and no shown panel is still waiting for an answer.
func (b tab) await(selector, text string) {
	b.Helper()
	_, err := chromedp.Run(b.ctx, chromedp.Poll[bool](fmt.Sprintf(
		"[...document.querySelectorAll(%q)].some((node) => node.textContent.includes(%q)) && !document.querySelector('[aria-busy=true]:not([hidden])')", selector, text),
		chromedp.WithPollingInterval(20*time.Millisecond), chromedp.WithPollingTimeout(time.Minute)))
	if err != nil {
		require.Failf(b, "the page did not get there", "%s never had %q: %v\n%s", selector, text, err, b.texts("main"))
	}
}

func (b tab) click(selector string) {
	b.Helper()
	b.do(chromedp.Click(chromedp.CSS(selector)))
}

// paste replaces a field's text through the clipboard.
func (b tab) paste(name, text string) {
	b.Helper()
	b.click(fmt.Sprintf("[name=%q]", name))
	evaluate[bool](b, "navigator.clipboard.writeText(%q).then(() => true)", text)
	const control = 2
	for _, key := range "AV" {
		for _, event := range []string{"rawKeyDown", "keyUp"} {
			b.send("Input.dispatchKeyEvent", fields{"type": event, "modifiers": control, "windowsVirtualKeyCode": key})
		}
	}
}

// press focuses an element, and presses keys there.
func (b tab) press(selector, keys string) {
	b.Helper()
	b.do(chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent(keys))
}

func (b tab) screenshot(name string) {
	b.Helper()
	if *screenshots == "" {
		return
	}
	const asPNG = 100
	picture, err := chromedp.Run(b.ctx, chromedp.FullScreenshot(asPNG))
	require.NoError(b, err)
	require.NoError(b, os.WriteFile(filepath.Join(*screenshots, name+".png"), picture, 0o600))
}
