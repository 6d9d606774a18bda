package io.unspeck.cli;

import io.unspeck.lab.Installation;
import picocli.CommandLine;

/** What {@code --version} prints. */
final class VersionProvider implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
        return Installation.describe().toArray(String[]::new);
    }
}
