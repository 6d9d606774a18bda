package io.unspeck.api.model;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** How to filter. Immutable; whatever is left unset, the filter chooses from the noise that it measures. */
public final class Settings {
    private static final Settings DEFAULTS =
            new Settings(Filter.AUTO, null, null, View.RESULT, FieldOrder.AUTO, Map.of());

    private final Filter filter;
    private final @Nullable Preset preset;
    private final @Nullable Planes planes;
    private final View view;
    private final FieldOrder fieldOrder;
    private final Map<Parameter, Double> parameters = new EnumMap<>(Parameter.class);

    private Settings(
            Filter filter,
            @Nullable Preset preset,
            @Nullable Planes planes,
            View view,
            FieldOrder fieldOrder,
            Map<Parameter, Double> parameters) {
        this.filter = Objects.requireNonNull(filter);
        this.preset = preset;
        this.planes = planes;
        this.view = Objects.requireNonNull(view);
        this.fieldOrder = Objects.requireNonNull(fieldOrder);
        this.parameters.putAll(parameters);
    }

    /** {@link Filter#AUTO} with nothing set. */
    public static Settings defaults() {
        return DEFAULTS;
    }

    /** The same with another filter, keeping the parameters that it shares. */
    public Settings with(Filter newFilter) {
        Settings changed = new Settings(newFilter, preset, planes, view, fieldOrder, parameters);
        changed.parameters.keySet().removeIf(parameter -> !parameter.appliesTo(newFilter));
        changed.checkCombination();
        return changed;
    }

    /** The same with another preset. */
    public Settings with(Preset newPreset) {
        return new Settings(filter, newPreset, planes, view, fieldOrder, parameters);
    }

    /** The same with other planes. */
    public Settings with(Planes newPlanes) {
        return new Settings(filter, preset, newPlanes, view, fieldOrder, parameters);
    }

    /** The same with another view. */
    public Settings with(View newView) {
        return new Settings(filter, preset, planes, newView, fieldOrder, parameters);
    }

    /** The same with another field order, which overrides the input's flag and what the picture shows. */
    public Settings with(FieldOrder newOrder) {
        return new Settings(filter, preset, planes, view, newOrder, parameters);
    }

    /**
     * The same with one parameter set.
     *
     * @throws UnspeckException if the value is out of range, or the filter has no such parameter
     */
    public Settings with(Parameter parameter, double value) {
        if (!parameter.appliesTo(filter)) {
            throw UnspeckException.wrongCall("the " + filter + " filter has no parameter " + parameter);
        }
        parameter.check(value);
        Settings changed = new Settings(filter, preset, planes, view, fieldOrder, parameters);
        changed.parameters.put(parameter, value);
        changed.checkCombination();
        return changed;
    }

    private void checkCombination() {
        if (get(Parameter.T1).orElse(0) >= get(Parameter.T2).orElse(255)) {
            throw UnspeckException.wrongCall("t1 must be less than t2");
        }
        if (filter == Filter.MEDIAN && get(Parameter.WINDOW).orElse(3) > 5) {
            throw UnspeckException.wrongCall("the median's window must be 3 or 5");
        }
    }

    /** The filter. */
    public Filter filter() {
        return filter;
    }

    /** The preset if one was set. Otherwise live input gets {@link Preset#LIVE} and files the default. */
    public Optional<Preset> preset() {
        return Optional.ofNullable(preset);
    }

    /** The planes to filter: unless set, all for {@link Filter#AUTO} and luminance for the others. */
    public Planes planes() {
        return planes != null ? planes : filter == Filter.AUTO ? Planes.ALL : Planes.LUMA;
    }

    /** What is written to the output. */
    public View view() {
        return view;
    }

    /** The field order: {@link FieldOrder#AUTO} unless one was set. */
    public FieldOrder fieldOrder() {
        return fieldOrder;
    }

    /** The value of a parameter, if one was set. */
    public OptionalDouble get(Parameter parameter) {
        Double value = parameters.get(parameter);
        return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Settings && toString().equals(other.toString());
    }

    @Override
    public int hashCode() {
        return toString().hashCode();
    }

    /** The command-line options that give these settings. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder("--filter " + filter);
        if (preset != null && filter == Filter.AUTO) {
            text.append(" --preset ").append(preset);
        }
        text.append(" --planes ").append(planes());
        parameters.forEach((parameter, value) ->
                text.append(" --").append(parameter).append(' ').append(Parameter.plain(value)));
        if (fieldOrder != FieldOrder.AUTO) {
            text.append(" --field-order ").append(fieldOrder);
        }
        if (view != View.RESULT) {
            text.append(" --view ").append(view);
        }
        return text.toString();
    }
}
