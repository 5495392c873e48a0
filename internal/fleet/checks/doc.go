// Package checks compares documents with each other, and offers fixes where they disagree.
package checks
