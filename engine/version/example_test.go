package version_test

import (
	"fmt"
	"regexp"

	"hyperseed/engine/version"
)

func ExampleString() {
	fmt.Println(regexp.MustCompile(`^\d+\.\d+\.\d+`).MatchString(version.String()))
	// Output: true
}
