/** The formats that are text. */
package dev.nadir.io.internal.text;
