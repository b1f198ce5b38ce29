/** What passes from the device stage to the region stage, and how both put it in event-time order. */
@NullMarked
package io.reanchor.stream.order;

import org.jspecify.annotations.NullMarked;
