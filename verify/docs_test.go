package verify_test

import (
	"bytes"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/send/profile"
	"github.com/hookhold/hookhold/verify"
)

func pageBlocks(t *testing.T, language string) []string {
	t.Helper()
	page := must(os.ReadFile("../docs/verifying.md"))
	var blocks []string
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllSubmatch(page, -1) {
		blocks = append(blocks, string(match[1]))
	}
	require.NotEmpty(t, blocks)
	return blocks
}

func TestThePagesGoIsWhatTheExamplesRun(t *testing.T) {
	for _, block := range pageBlocks(t, "go") {
		require.Contains(t, string(must(os.ReadFile("example_test.go"))), block)
	}
}

// nodeDriver follows the page's code, and prints a verdict for each request on its input.
const nodeDriver = `
import { readFileSync } from "node:fs";
const input = JSON.parse(readFileSync(0));
const checks = { CYBERSOURCE: cybersource, VERIFONE: verifone, PAYWORKS: payworks, SIGNED_MESSAGE: signedMessage, STANDARD: standard };
const verdicts = {};
for (const [name, c] of Object.entries(input.cases)) {
  try {
    verdicts[name] = checks[c.profile](c.headers, Buffer.from(c.body, "base64"), c.trust);
  } catch {
    verdicts[name] = false;
  }
}
console.log(JSON.stringify({ verdicts, plain: decrypt(Buffer.from(input.encrypted, "base64"), input.privateKey).toString() }));
`

func TestThePagesNodeChecksRealRequests(t *testing.T) {
	node, err := exec.LookPath("node")
	if err != nil {
		t.Skip("node is not on PATH")
	}
	cases, want := map[string]any{}, map[string]bool{}
	add := func(name, what string, request sent, authentic bool) {
		headers := map[string]string{}
		for header := range request.Header {
			headers[strings.ToLower(header)] = request.Header.Get(header)
		}
		var trust any = request.secret
		if name == "VERIFONE" || name == "PAYWORKS" {
			trust = json.RawMessage(jwks(otherKey(), platformKey()))
		}
		cases[name+" "+what] = map[string]any{"profile": name, "headers": headers, "body": request.Body, "trust": trust}
		want[name+" "+what] = authentic
	}
	for _, name := range profile.Names() {
		add(name, "as sent", send(name), true)
		add(name, "an hour old", send(name, signedAt(time.Now().Add(-time.Hour))), name == "VERIFONE" || name == "SIGNED_MESSAGE")
		changed, unsigned := send(name), send(name)
		changed.Body, unsigned.Header = bytes.Replace(changed.Body, []byte("null"), []byte("1e999"), 1), nil
		add(name, "changed", changed, false)
		add(name, "unsigned", unsigned, false)
		forged := send(name, signedBy(model.SigningKey{ID: platformKey().ID, Private: otherKey().Private}))
		forged.secret = changed.secret
		add(name, "forged", forged, false)
	}
	add("STANDARD", "rotated", send("STANDARD", func(m *profile.Message) {
		m.Target.Secrets = model.SubscriptionSecrets{Secret: "whsec_bmV3", PreviousSecret: m.Target.Secrets.Secret, PreviousUntil: m.Now.Add(time.Hour)}
	}), true)
	sealed, key := send("CYBERSOURCE", encrypted), otherKey().Private
	add("CYBERSOURCE", "encrypted", sealed, true)

	command := exec.CommandContext(t.Context(), node, "--input-type=module", "--eval", strings.Join(pageBlocks(t, "js"), "\n")+nodeDriver)
	command.Stderr = t.Output()
	command.Stdin = bytes.NewReader(must(json.Marshal(map[string]any{
		"cases": cases, "encrypted": sealed.Body,
		"privateKey": string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: must(x509.MarshalPKCS8PrivateKey(key))})),
	})))
	output, err := command.Output()
	require.NoError(t, err)
	var got struct {
		Verdicts map[string]bool
		Plain    string
	}
	require.NoError(t, json.Unmarshal(output, &got))
	require.Equal(t, want, got.Verdicts)
	require.Equal(t, string(must(verify.Decrypt(sealed.Body, key))), got.Plain)
}
