/** Excel workbooks. Loaded only once the optional fastexcel-reader is known to be there. */
package dev.nadir.io.internal.xlsx;
