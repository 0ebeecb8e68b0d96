/** JMH benchmarks of the policy: how long a large one takes to load, and what a decision costs as it grows. */
@NullMarked
package org.jamesdnsbl.benchmarks;

import org.jspecify.annotations.NullMarked;
