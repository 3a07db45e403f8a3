// Package deploy holds the alert rules and the dashboard. Its tests hold them to what a running process serves.
package deploy

import (
	"fmt"
	"io"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

func TestMain(m *testing.M) { apptest.Main(m) }

var (
	typeLine   = regexp.MustCompile(`(?m)^# TYPE (\w+) (\w+)$`)
	sampleLine = regexp.MustCompile(`(?m)^(\w+)(\{.*\})? `)
	matcher    = regexp.MustCompile(`(\w+)\s*(=|!=|=~|!~)\s*"([^"]*)"`)
	grouping   = regexp.MustCompile(`\b(?:by|without|on|ignoring)\s*\(([^)]*)\)`)
	templated  = regexp.MustCompile(`\{\{\s*(?:\$labels\.)?(\w+)\s*\}\}`)
	// notMetrics are the words of PromQL that name no series: ranges, functions and operators.
	notMetrics = regexp.MustCompile(`\[[^\]]*\]|\w+\s*\(|\b(?:and|or|unless|offset|bool)\b`)
	selector   = regexp.MustCompile(`\b([a-zA-Z_]\w*)(\{[^}]*\})?`)
	// scrapeLabels are added by Prometheus.
	scrapeLabels = []string{"job", "instance"}
)

// served is a scrape: the type of each metric, and the values of each label of each series.
type served struct {
	types  map[string]string
	series map[string]map[string][]string
}

func parse(text string) served {
	s := served{map[string]string{}, map[string]map[string][]string{}}
	for _, line := range typeLine.FindAllStringSubmatch(text, -1) {
		s.types[line[1]] = line[2]
	}
	for _, line := range sampleLine.FindAllStringSubmatch(text, -1) {
		if s.series[line[1]] == nil {
			s.series[line[1]] = map[string][]string{}
		}
		for _, label := range matcher.FindAllStringSubmatch(line[2], -1) {
			s.series[line[1]][label[1]] = append(s.series[line[1]][label[1]], label[3])
		}
	}
	return s
}

// scrapeBusyServer has a server deliver once at the first try and once at the second, so that every series exists.
func scrapeBusyServer(t *testing.T) (s served) {
	h := apptest.Start(t, "-metrics-listen=127.0.0.1:0")
	h.Organizations("shop")
	endpoint := apptest.NewEndpoint(t).Handle(func(w http.ResponseWriter, a apptest.Arrival) {
		if a.RetryNumber < a.N {
			w.WriteHeader(http.StatusInternalServerError)
		}
	})
	h.Subscribe("shop", endpoint.URL, apptest.J{"retryPolicy": apptest.J{"firstRetry": "10ms"}})
	h.PublishRange("shop", 0, 2)
	apptest.Await(t, "both are delivered, and a job is done", func() bool {
		response, err := http.Get(h.MetricsURL + "/metrics")
		require.NoError(t, err)
		defer response.Body.Close()
		text, err := io.ReadAll(response.Body)
		require.NoError(t, err)
		s = parse(string(text))
		return len(s.series["hookhold_delivery_latency_seconds_count"]["attempt"]) == 2 && s.series["hookhold_jobs_total"] != nil
	})
	return s
}

// faults lists the metrics, labels and label values that a query or its caption names, and that are not served.
func (s served) faults(query, caption string) (faults []string) {
	known := slices.Clone(scrapeLabels)
	for _, found := range selector.FindAllStringSubmatch(notMetrics.ReplaceAllString(grouping.ReplaceAllString(query, ""), " "), -1) {
		labels, exists := s.series[found[1]]
		if !exists {
			faults = append(faults, "no metric "+found[1])
			continue
		}
		for name := range labels {
			known = append(known, name)
		}
		for _, m := range matcher.FindAllStringSubmatch(found[2], -1) {
			name, exact, value := m[1], !strings.Contains(m[2], "~"), m[3]
			if !slices.Contains(scrapeLabels, name) && (labels[name] == nil || exact && !slices.Contains(labels[name], value)) {
				faults = append(faults, fmt.Sprintf("no %s with %s", found[1], m[0]))
			}
		}
	}
	for _, list := range slices.Concat(grouping.FindAllStringSubmatch(query, -1), templated.FindAllStringSubmatch(caption, -1)) {
		for name := range strings.FieldsSeq(strings.ReplaceAll(list[1], ",", " ")) {
			if !slices.Contains(known, name) {
				faults = append(faults, "no label "+name)
			}
		}
	}
	return faults
}

func TestAQueryThatNamesWhatIsNotServedIsCaught(t *testing.T) {
	s := parse(`sent_total{outcome="ok"} 1`)
	require.Empty(t, s.faults(`sum by (outcome) (rate(sent_total{job=~"$job", outcome="ok"}[5m] offset 1h)) > 0.5`, "{{outcome}}"))
	require.Equal(t,
		[]string{`no sent_total with outcome="OK"`, `no sent_total with state=~"a"`, "no metric lost_total", "no label cause", "no label queue"},
		s.faults(`sum by (cause) (sent_total{outcome="OK", state=~"a"}) / max(lost_total)`, "{{ $labels.queue }}"))
}
