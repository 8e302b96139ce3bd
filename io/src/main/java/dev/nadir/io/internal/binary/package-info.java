/** The formats that are binary. */
package dev.nadir.io.internal.binary;
