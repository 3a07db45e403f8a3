package model

// Cause says why an attempt failed. The set is closed, so it can label a metric.
type Cause string

// The causes of a failed attempt. A successful attempt has none.
const (
	CauseHTTPStatus     Cause = "HTTP_STATUS"
	CauseTimeout        Cause = "TIMEOUT"
	CauseConnection     Cause = "CONNECTION"
	CauseDNS            Cause = "DNS"
	CauseTLS            Cause = "TLS"
	CauseBlockedAddress Cause = "BLOCKED_ADDRESS"
	CauseOAuth          Cause = "OAUTH"
	CauseSMTP           Cause = "SMTP"
	CauseEncoding       Cause = "ENCODING"
)

// Causes lists every cause.
var Causes = []Cause{
	CauseHTTPStatus, CauseTimeout, CauseConnection, CauseDNS, CauseTLS,
	CauseBlockedAddress, CauseOAuth, CauseSMTP, CauseEncoding,
}

// UnmarshalText reads a cause in any case.
func (c *Cause) UnmarshalText(text []byte) error { return parseEnum(c, text, Causes) }
