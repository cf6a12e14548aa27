// Package formattest tests the stored format as a whole: backups, restores, and a
// fixture of each format in testdata. After adding a migration, write its fixture:
//
//	go test ./internal/formattest -run TestEachFormat -update
package formattest
