package lenient

import (
	"strconv"
	"strings"
	"time"
)

const wantTime = "must be an RFC 3339 time, such as 2026-01-31T09:30:00Z"

// ParseTime reads an RFC 3339 time from a query string, and keeps its offset.
//
// As in a body, T and Z may be lower case, a space may stand for the T, and an
// offset may be written +0100 or +01. Here a space may also stand for the +,
// which is what an unescaped one becomes in a URL. The error is an *Error.
func ParseTime(text string) (time.Time, error) {
	return parseTime(strings.TrimFunc(text, isSpace), true)
}

func parseTime(text string, spaceIsPlus bool) (time.Time, error) {
	const dateEnd, clockEnd = len(time.DateOnly), len(time.DateTime)
	if len(text) < clockEnd || strings.IndexByte("Tt ", text[dateEnd]) < 0 {
		return time.Time{}, &Error{Reason: wantTime}
	}
	suffix := text[clockEnd:]
	if strings.HasPrefix(suffix, ".") {
		suffix = strings.TrimLeft(suffix[1:], "0123456789")
	}
	clock := text[dateEnd+1 : len(text)-len(suffix)]

	// RFC 3339 has leap seconds and Go does not. Like Postgres, take the next second.
	var leap time.Duration
	if clock[5:8] == ":60" {
		clock, leap = clock[:5]+":59"+clock[8:], time.Second
	}
	wall, err := time.Parse("2006-01-02T15:04:05", text[:dateEnd]+"T"+clock)
	if err != nil {
		return time.Time{}, &Error{Reason: wantTime}
	}
	if suffix == "" {
		return time.Time{}, &Error{Reason: "has no time zone; add Z for UTC, or an offset such as +01:00"}
	}
	offset, ok := parseOffset(suffix, spaceIsPlus)
	if !ok {
		return time.Time{}, &Error{Reason: "must end in Z for UTC, or in an offset such as +01:00"}
	}
	t := wall.Add(leap - offset)
	// A time outside these years could be stored, but not written back as JSON.
	if t.Year() < 1 || t.Year() > 9999 || wall.Add(leap).Year() > 9999 {
		return time.Time{}, &Error{Reason: "must be in the years 0001 to 9999, in UTC"}
	}
	if offset != 0 {
		t = t.In(time.FixedZone("", int(offset/time.Second)))
	}
	return t, nil
}

// parseOffset reads Z, ±hh:mm, ±hhmm or ±hh, with or without a space before it.
func parseOffset(suffix string, spaceIsPlus bool) (time.Duration, bool) {
	zone := strings.TrimLeft(suffix, " ")
	sign := time.Duration(1)
	switch {
	case zone == "Z" || zone == "z":
		return 0, true
	case strings.HasPrefix(zone, "+"):
		zone = zone[1:]
	case strings.HasPrefix(zone, "-"):
		zone, sign = zone[1:], -1
	case !spaceIsPlus || zone == suffix:
		return 0, false
	}
	var hh, mm string
	switch {
	case len(zone) == 2:
		hh, mm = zone, "00"
	case len(zone) == 4, len(zone) == 5 && zone[2] == ':':
		hh, mm = zone[:2], zone[len(zone)-2:]
	default:
		return 0, false
	}
	hours, hoursErr := strconv.ParseUint(hh, 10, 8)
	minutes, minutesErr := strconv.ParseUint(mm, 10, 8)
	if hoursErr != nil || minutesErr != nil || hours > 23 || minutes > 59 {
		return 0, false
	}
	return sign * time.Duration(hours*60+minutes) * time.Minute, true
}
