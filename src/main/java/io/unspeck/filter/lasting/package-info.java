/** What the steps for lasting damage share: access to rows, robust statistics, and the alignment of two pictures. */
package io.unspeck.filter.lasting;
