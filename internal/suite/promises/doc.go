// Package promises has only tests. They hold Lamina to what it has released: the exported API, which is listed in
// testdata/api, and the files that earlier releases wrote, which are in testdata/release-1.
//
// After exporting a name, add it to the list, and commit that with it:
//
//	go test ./internal/suite/promises -run API -add
//
// That only adds, and only to next.txt. A name that has not been released may be taken out of next.txt by hand.
// A release renames that file to release-N.txt, which is never changed again.
package promises
