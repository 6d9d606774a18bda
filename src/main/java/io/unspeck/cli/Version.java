package io.unspeck.cli;

import picocli.CommandLine;
import io.unspeck.lab.Installation;

/** What {@code --version} prints. */
final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
        return Installation.describe().toArray(String[]::new);
    }
}
