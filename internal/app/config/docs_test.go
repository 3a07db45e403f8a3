package config

import (
	"os"
	"regexp"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTheManualListsEverySettingAndNoOther(t *testing.T) {
	page, err := os.ReadFile("../../../docs/configuration.md")
	require.NoError(t, err)
	listed := regexp.MustCompile(`HOOKHOLD_[A-Z_]+`).FindAllString(string(page), -1)
	slices.Sort(listed)
	require.ElementsMatch(t, Names(), slices.Compact(listed))
}
