package deploy

import (
	"encoding/json"
	"maps"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"go.yaml.in/yaml/v3"
)

type rule struct {
	Alert, Expr         string
	Labels, Annotations map[string]string
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	return content
}

func rules(t *testing.T) (all []rule) {
	t.Helper()
	var file struct{ Groups []struct{ Rules []rule } }
	require.NoError(t, yaml.Unmarshal(read(t, "alerts.yml"), &file))
	for _, group := range file.Groups {
		all = append(all, group.Rules...)
	}
	require.NotEmpty(t, all)
	return all
}

func TestOnlyWhatIsServedIsUsed(t *testing.T) {
	s := scrapeBusyServer(t)

	t.Run("by the rules", func(t *testing.T) {
		for _, r := range rules(t) {
			require.Empty(t, s.faults(r.Expr, r.Annotations["summary"]), r.Alert)
		}
	})

	t.Run("by the dashboard", func(t *testing.T) {
		var dashboard struct {
			Templating struct {
				List []struct{ Type, Query string }
			}
			Panels []struct {
				Title   string
				Targets []struct{ Expr, LegendFormat string }
			}
		}
		require.NoError(t, json.Unmarshal(read(t, "grafana-dashboard.json"), &dashboard))
		require.NotEmpty(t, dashboard.Panels)
		for _, panel := range dashboard.Panels {
			require.NotEmpty(t, panel.Targets, panel.Title)
			for _, target := range panel.Targets {
				// What Go can tell about its process differs from one system to the next.
				if runtime.GOOS == "linux" || !strings.Contains(target.Expr, "process_") {
					require.Empty(t, s.faults(target.Expr, target.LegendFormat), panel.Title)
				}
			}
		}
		for _, variable := range dashboard.Templating.List {
			if variable.Type == "query" {
				series, label, _ := strings.Cut(strings.TrimSuffix(variable.Query, ")"), ",")
				require.Empty(t, s.faults(series, "{{"+label+"}}"))
			}
		}
	})

	t.Run("by the docs, which list all of it", func(t *testing.T) {
		docs := string(read(t, "../docs/operations.md"))
		var listed, actual []string
		for _, row := range regexp.MustCompile("(?m)^\\| `(hookhold_\\w+)` \\| (\\w+) \\|([^|]*)\\|").FindAllStringSubmatch(docs, -1) {
			listed = append(listed, row[1]+" "+row[2]+" "+strings.TrimSpace(strings.ReplaceAll(row[3], "`", "")))
		}
		for name, kind := range s.types {
			labels := s.series[name]
			if kind == "histogram" {
				labels = s.series[name+"_count"]
			}
			if !strings.HasPrefix(name, "go_") && !strings.HasPrefix(name, "process_") {
				actual = append(actual, name+" "+kind+" "+strings.Join(slices.Sorted(maps.Keys(labels)), ", "))
			}
		}
		require.ElementsMatch(t, actual, listed)
		for _, name := range regexp.MustCompile(`hookhold_\w+`).FindAllString(docs, -1) {
			require.Contains(t, s.types, name)
		}
	})
}

func TestEveryAlertHasItsRunbookSection(t *testing.T) {
	docs := string(read(t, "../docs/operations.md"))
	for _, r := range rules(t) {
		opening := map[string]string{"critical": "Critical.", "warning": "Warning."}[r.Labels["severity"]]
		require.NotEmpty(t, opening, r.Alert)
		require.Contains(t, docs, "\n### "+r.Alert+"\n\n"+opening)
		require.Regexp(t, "/docs/operations.md#"+strings.ToLower(r.Alert)+"$", r.Annotations["runbook_url"])
	}
	require.Len(t, rules(t), strings.Count(docs, "\n### Hookhold"))
}
