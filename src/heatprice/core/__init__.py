"""What every package needs: errors, checked settings, local days and safe writes."""
