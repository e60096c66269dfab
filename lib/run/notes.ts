/** How a day's note begins when its horizon misses an end condition. The verifier excuses such a day. */
export const SHORT_OF_END_CONDITION = "The horizon ends short of an end condition:";
