package main

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheManPageHasEveryCommandAndFlagOfTheHelp(t *testing.T) {
	output, err := exec.Command("chassis", "__man", "2026-01-02").Output()
	require.NoError(t, err)
	page := strings.ReplaceAll(string(output), `\-`, "-")
	for _, command := range []string{"", "score", "explain", "report", "serve", "targets", "tune", "bench", "plugin new", "plugin check"} {
		help, err := exec.Command("chassis", append(strings.Fields(command), "--help")...).Output()
		require.NoError(t, err)
		heading := ".SS chassis " + command + "\n"
		if command == "" {
			heading = ".SH DESCRIPTION\n"
		}
		_, section, _ := strings.Cut(page, heading)
		section, _, _ = strings.Cut(section, "\n.S")
		flags := regexp.MustCompile(`(?m)^ +(?:-\w, )?(--[\w-]+)`).FindAllStringSubmatch(string(help), -1)
		require.Greater(t, len(flags), 1, command)
		for _, flag := range flags {
			if flag[1] != "--help" {
				assert.Contains(t, section, flag[1]+`" "`, command)
			}
		}
	}
	assert.Contains(t, page, `.BI "-e, --expr" " EXPR"`)
	assert.Contains(t, page, `--pre \(aqx >= 0\(aq`, "an example can be pasted")
	assert.NotContains(t, page, "__man")
}

func TestDebianSortsVersionsAsTheirTagsMean(t *testing.T) {
	if _, err := exec.LookPath("dpkg"); err != nil {
		t.Skip("dpkg is not installed")
	}
	earlier := "0~"
	for _, version := range strings.Fields("0.0~20260102.0304.abc1234 0.9.0 1.0.0-alpha 1.0.0-alpha-2 1.0.0-rc1 1.0.0-rc2 1.0.0-rc10 1.0.0 1.0.0+build-5 1.0.1-rc.1 1.0.1") {
		output, err := exec.Command(filepath.Join(repo, "packaging", "debian-version.sh"), version).Output()
		require.NoError(t, err)
		later := strings.TrimSpace(string(output))
		assert.NotContains(t, later, "-", "a native package has no revision")
		assert.NoError(t, exec.Command("dpkg", "--compare-versions", earlier, "lt", later).Run(), "%s < %s", earlier, later)
		earlier = later
	}
}
