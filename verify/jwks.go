package verify

import (
	"context"
	"crypto/rsa"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/go-jose/go-jose/v4"
)

const (
	// fetchTimeout leaves a receiver time to answer within an attempt's default deadline.
	fetchTimeout = 5 * time.Second
	// maxJWKSBytes holds some hundreds of keys.
	maxJWKSBytes = 256 << 10
	minKeyBits   = 2048
)

type publicKey struct {
	id  string
	rsa *rsa.PublicKey
}

func fetchKeys(client *http.Client, url string) ([]publicKey, error) {
	ctx, cancel := context.WithTimeout(context.Background(), fetchTimeout)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	if err != nil {
		return nil, err
	}
	// A cache on the way may hold the list from before the key that is being looked for.
	request.Header.Set("Cache-Control", "no-cache")
	response, err := client.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("the URL answered %d", response.StatusCode)
	}
	document, err := io.ReadAll(io.LimitReader(response.Body, maxJWKSBytes+1))
	if err != nil {
		return nil, err
	}
	if len(document) > maxJWKSBytes {
		return nil, fmt.Errorf("the answer is larger than %d KiB", maxJWKSBytes>>10)
	}
	return parseKeys(document)
}

// parseKeys skips the keys that are not for RS256, so that a kind added later does not spoil the set.
func parseKeys(document []byte) ([]publicKey, error) {
	var set struct {
		Keys []json.RawMessage `json:"keys"`
	}
	if json.Unmarshal(document, &set) != nil {
		return nil, errors.New("the answer is not a JWKS: the URL should end in /.well-known/jwks.json")
	}
	var keys []publicKey
	for _, raw := range set.Keys {
		var jwk jose.JSONWebKey
		if jwk.UnmarshalJSON(raw) != nil {
			continue
		}
		key, isRSA := jwk.Key.(*rsa.PublicKey)
		forRS256 := (jwk.Use == "" || jwk.Use == "sig") && (jwk.Algorithm == "" || jwk.Algorithm == string(jose.RS256))
		if isRSA && forRS256 && key.N.BitLen() >= minKeyBits {
			keys = append(keys, publicKey{id: jwk.KeyID, rsa: key})
		}
	}
	if len(keys) == 0 {
		return nil, fmt.Errorf("the answer lists no RS256 key of %d bits or more: the URL should end in /.well-known/jwks.json", minKeyBits)
	}
	return keys, nil
}
