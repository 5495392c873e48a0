// Package questions answers who is in which group, who can do what, and what applies where.
package questions
