"""The network that tells ventricular tachycardia and fibrillation from everything else."""
