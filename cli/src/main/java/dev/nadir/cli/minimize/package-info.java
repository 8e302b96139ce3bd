/** The command that minimises a formula. */
package dev.nadir.cli.minimize;
