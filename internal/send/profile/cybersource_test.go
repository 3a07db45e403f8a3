package profile

import (
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
)

func TestTheProvidersPublishedVector(t *testing.T) {
	key := model.OrganizationKey{ID: uuid.MustParse("bf44c857-b182-bb05-e053-34b8d30a7a72"), Material: []byte("test_key")}
	require.Equal(t,
		"t=1617830804768;keyId=bf44c857-b182-bb05-e053-34b8d30a7a72;sig=CzHY47nzJgCSD/BREtSIb+9l/vfkaaL4qf9n8MNJ4CY=",
		signCybersource(key, time.UnixMilli(1617830804768), []byte("this is a decrypted payload")))
}
