/** Methods that use gradients and proximal operators alone. */
package dev.nadir.firstorder;
