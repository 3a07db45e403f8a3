// Package e2e holds the tests that follow events through whole running processes to real endpoints.
package e2e
