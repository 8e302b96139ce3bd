/** What {@code --help} and {@code --version} print. */
package dev.nadir.cli.help;
