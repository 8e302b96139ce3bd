/** Methods that use curvature, exact or learnt: Newton, quasi-Newton, trust regions and CG. */
package dev.nadir.secondorder;
