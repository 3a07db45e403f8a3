package profile

import (
	"crypto/sha256"
	"fmt"
	"strings"
	"testing"

	"github.com/lestrrat-go/jwx/v3/jwa"
	"github.com/lestrrat-go/jwx/v3/jwt"
	"github.com/stretchr/testify/require"
)

func TestAnotherLibraryVerifiesThePayworksJWT(t *testing.T) {
	m := message(&payworks)
	request := render(t, &payworks, m)
	require.Equal(t, `{"identifier":"`+eventID+`","created":"2013-07-09 12:12:01","type":"TxnSaleApproved","transaction":`+payload+`}`,
		string(request.Body))

	token, isBearer := strings.CutPrefix(request.Header.Get("Authorization"), "Bearer ")
	require.True(t, isBearer)
	require.JSONEq(t, `{"alg":"RS256","typ":"JWT","kid":"`+signingKeyID+`"}`, segment(t, token, 0))
	require.JSONEq(t,
		fmt.Sprintf(`{"iat":%d,"iss":"payworks","digest":"%x","digestAlgorithm":"SHA-256"}`, m.Now.Unix(), sha256.Sum256(request.Body)),
		segment(t, token, 1))

	_, err := jwt.ParseString(token, jwt.WithKey(jwa.RS256(), platformKey().Public()), jwt.WithIssuer("payworks"))
	require.NoError(t, err)
	_, err = jwt.ParseString(token, jwt.WithKey(jwa.RS256(), merchantKey().Public()))
	require.Error(t, err)
}
