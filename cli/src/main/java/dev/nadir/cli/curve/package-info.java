/** The command that fits a formula to data. */
package dev.nadir.cli.curve;
