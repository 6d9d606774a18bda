/** The settings that go into a job, and the results and failures that come out. */
package io.unspeck.api.model;
