/** A command's result as text, JSON or an HTML page. */
package dev.nadir.cli.report;
