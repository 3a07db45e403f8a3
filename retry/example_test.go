package retry_test

import (
	"fmt"

	"github.com/hookhold/hookhold/retry"
)

func ExamplePolicy_Schedule() {
	policy := retry.Default()
	policy.Algorithm = retry.Exponential
	policy.NumberOfRetries = 4
	fmt.Println(policy.Schedule())
	// Output: [1m0s 2m0s 4m0s 8m0s]
}
